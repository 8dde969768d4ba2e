package main

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
	"time"
)

const (
	panelWidth, panelHeight = 420, 250
	plotLeft, plotTop       = 50, 35
	plotWidth, plotHeight   = 340, 170
	decades                 = 4.5 // from 1 ms
	legendHeight            = 30
)

// plot has a panel for each suite, with the questions solved within each time.
func plot(all []series) string {
	var suites, tools []string
	for _, s := range all {
		if len(s.runs) > 1 && !slices.Contains(suites, s.suite.name) {
			suites = append(suites, s.suite.name)
		}
		if !slices.Contains(tools, s.tool.name) {
			tools = append(tools, s.tool.name)
		}
	}
	colors := []string{"#0072b2", "#009e73", "#d55e00", "#cc79a7", "#e69f00", "#56b4e9"}
	color := func(tool string) string { return colors[slices.Index(tools, tool)%len(colors)] }
	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">`+"\n",
		2*panelWidth, legendHeight+(len(suites)+1)/2*panelHeight)
	svg.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	for i, tool := range tools {
		fmt.Fprintf(&svg, `<text x="%d" y="20" fill="%s" font-weight="bold">— %s</text>`+"\n", plotLeft+160*i, color(tool), html.EscapeString(tool))
	}
	for i, name := range suites {
		fmt.Fprintf(&svg, `<g transform="translate(%d %d)">`+"\n", i%2*panelWidth+plotLeft, legendHeight+i/2*panelHeight+plotTop)
		members := slices.DeleteFunc(slices.Clone(all), func(s series) bool { return s.suite.name != name })
		axes(&svg, name, len(members[0].runs))
		for _, s := range members {
			fmt.Fprintf(&svg, `<path d="%s" fill="none" stroke="%s" stroke-width="2"/>`+"\n", staircase(s), color(s.tool.name))
		}
		svg.WriteString("</g>\n")
	}
	return svg.String() + "</svg>\n"
}

func xOf(elapsed time.Duration) float64 {
	return plotWidth * min(1, max(0, math.Log10(elapsed.Seconds()*1000)/decades))
}

func axes(svg *strings.Builder, name string, questions int) {
	fmt.Fprintf(svg, `<text y="-10" font-weight="bold">%s: questions decided within a time</text>`+"\n", html.EscapeString(name))
	for tick := time.Millisecond; tick <= 10*time.Second; tick *= 10 {
		fmt.Fprintf(svg, `<path d="M%.0f 0V%d" stroke="#ddd"/><text x="%[1]f" y="%[3]d" text-anchor="middle">%s</text>`+"\n", xOf(tick), plotHeight, plotHeight+16, tick)
	}
	for _, count := range []int{0, questions / 2, questions} {
		y := plotHeight - plotHeight*count/questions
		fmt.Fprintf(svg, `<path d="M0 %dH%d" stroke="#ddd"/><text x="-6" y="%d" text-anchor="end">%d</text>`+"\n", y, plotWidth, y+4, count)
	}
}

func staircase(s series) string {
	path := fmt.Sprintf("M0 %d", plotHeight)
	for i, elapsed := range s.solved() {
		path += fmt.Sprintf("H%.1fV%.1f", xOf(elapsed), plotHeight-float64(plotHeight*(i+1))/float64(len(s.runs)))
	}
	return path + fmt.Sprintf("H%.1f", xOf(s.tool.timeout))
}
