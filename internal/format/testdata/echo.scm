/* A request /* and its answer */ may be lost. */
scm echo :
nb_channels = 2 ;
lossy : 0
parameters :
int ping ;
real pong ;

automaton client :
initial : 0
state 0 :
to 1 : when true , 0 ! ping ;
state 1 :
to 0 : when true , 1 ? pong ; // an answer
to 0 : when true ;

automaton server :
initial : 0
state 0 :
to 1 : when true , 0 ? ping ;
state 1 :
to 0 : when true , 1 ! pong ;

bad_states :
(automaton client : in 0 : true automaton server : in 1 : true with _.#.pong^+)
