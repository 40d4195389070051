// Where two alternatives match the same text, the first wins.
grammar Cypher;

// The lexer reads every word as a NAME, and KeywordLexer retypes those from ALL to XOR.
tokens {
  ALL, ALLSHORTESTPATHS, AND, ANY, AS, ASC, ASCENDING, BY, CALL, CASE, COLLECT, CONTAINS, COUNT,
  CREATE, DELETE, DESC, DESCENDING, DETACH, DISTINCT, DROP, ELSE, END, ENDS, EXISTS, EXPLAIN, FALSE,
  FOREACH, IN, IS, LIMIT, LOAD, MATCH, MERGE, NONE, NOT, NULL, OFFSET, OPTIONAL, OR, ORDER, PROFILE,
  REDUCE, REMOVE, RETURN, SET, SHORTESTPATH, SHOW, SINGLE, SKIP_, STARTS, THEN, TRUE, UNION,
  UNWIND, USE, WHEN, WHERE, WITH, XOR
}

statement : (EXPLAIN | PROFILE)? query ';'? EOF ;
loneExpression : expression EOF ;

// Clauses

query : singleQuery (union singleQuery)* ;
union : UNION (ALL | DISTINCT)? ;
singleQuery : clause+ ;

clause
  : OPTIONAL? MATCH pattern where?                          # match
  | UNWIND expression AS variable                           # unwind
  | WITH projection where?                                  # with
  | RETURN projection                                       # return
  | CREATE pattern                                          # create
  | DETACH? DELETE expression (',' expression)*             # delete
  | (CALL | DROP | FOREACH | LOAD | MERGE | REMOVE | SET | SHOW | USE)  # refused // See Parser.
  ;

where : WHERE expression ;
projection
  : DISTINCT? (star='*' | item) (',' item)*
    (ORDER BY sortItem (',' sortItem)*)? ((SKIP_ | OFFSET) skip=expression)?
    (LIMIT limit=expression)?
  ;
item : expression (AS variable)? ;
sortItem : expression (ASC | ASCENDING | descending=(DESC | DESCENDING))? ;

// Patterns

pattern : path (',' path)* ;
path : (variable '=')? (shortestPath | pathPart+) ;
shortestPath : (SHORTESTPATH | ALLSHORTESTPATHS) '(' chain ')' ;
pathPart : vertex (edge quantifier? vertex)* | '(' chain where? ')' quantifier? ;
chain : vertex (edge quantifier? vertex)+ ;
vertex : '(' variable? (':' labels)? (map | parameter)? where? ')' ;
edge
  : into=('<' | LEFT_HEAD)? dash
    ('[' variable? (':' labels)? length? (map | parameter)? where? ']')?
    dash out=('>' | RIGHT_HEAD)?
  ;
dash : '-' | DASH ;
length : '*' (min=INTEGER? dots='..' max=INTEGER? | min=INTEGER)? ;
quantifier : plus='+' | '*' | '{' (min=INTEGER? comma=',' max=INTEGER? | min=INTEGER) '}' ;
labels : allLabels ('|' ':'? allLabels)* ;
allLabels : label ((':' | '&') label)* ;
label : name | '!' label | '(' labels ')' | wildcard='%' ;

// Expressions, from the loosest binding to the tightest

expression : exclusion (OR exclusion)* ;
exclusion : conjunction (XOR conjunction)* ;
conjunction : negation (AND negation)* ;
negation : NOT* comparison ;
comparison : test (operators+=('=' | '<>' | '!=' | '<' | '<=' | '>' | '>=') test)* ;
test : sum testSuffix* ;
testSuffix : (STARTS WITH | ENDS WITH | CONTAINS | IN | '=~') sum | IS NOT? NULL ;
sum : product (operators+=('+' | '-' | '||') product)* ;
product : power (operators+=('*' | '/' | '%') power)* ;
power : signed (operators+='^' signed)* ;
signed : signs+=('+' | '-')* atom selector* (':' labels)? ;
selector : '.' name | '[' index=expression ']' | '[' from=expression? '..' to=expression? ']' ;

atom
  : value=(INTEGER | FLOAT | STRING | TRUE | FALSE | NULL)                      # literal
  | parameter                                                                   # parameterUse
  | COUNT '(' '*' ')'                                                           # countRows
  | CASE subject=expression? when+ (ELSE otherwise=expression)? END             # case
  | kind=(EXISTS | COUNT | COLLECT) '{' (query | pattern where?) '}'            # subquery
  | kind=(ALL | ANY | NONE | SINGLE) '(' iteration where ')'                    # quantified
  | REDUCE '(' variable '=' start=expression ',' iteration '|' step=expression ')'  # reduce
  | shortestPath                                                                # shortestPathUse
  | '[' (variable '=')? chain where? '|' expression ']'                         # patternComprehension
  // Apart from the next, so that the bar in `WHERE x:A | x` does not join two labels.
  | '[' iteration where? '|' expression ']'                                     # comprehension
  | '[' iteration where? ']'                                                    # comprehension
  | '[' (expression (',' expression)*)? ']'                                     # list
  | map                                                                         # mapLiteral
  | chain                                                                       # patternTest
  | '(' expression ')'                                                          # parenthesized
  // ALL comes second, so that `all - 1` still reads a variable.
  | variable ('.' name)* '(' (DISTINCT | ALL)?? (expression (',' expression)*)? ')'  # call
  | variable '{' (mapSelector (',' mapSelector)*)? '}'                          # mapProjection
  | variable                                                                    # variableUse
  ;

when : WHEN conditions+=expression (',' conditions+=expression)* THEN result=expression ;
iteration : variable IN expression ;
map : '{' (entry (',' entry)*)? '}' ;
entry : name ':' expression ;
mapSelector : entry | '.' name | '.' star='*' | variable ;
parameter : '$' (name | INTEGER) ;

name : variable | DISTINCT | FALSE | NOT | NULL | TRUE ;
variable
  : NAME | QUOTED_NAME
  | ALL | ALLSHORTESTPATHS | AND | ANY | AS | ASC | ASCENDING | BY | CALL | CASE | COLLECT | CONTAINS
  | COUNT | CREATE | DELETE | DESC | DESCENDING | DETACH | DROP | ELSE | END | ENDS | EXISTS | EXPLAIN
  | FOREACH | IN | IS | LIMIT | LOAD | MATCH | MERGE | NONE | OPTIONAL | OR | ORDER | PROFILE | REDUCE
  | REMOVE | RETURN | SET | SHORTESTPATH | SHOW | SINGLE | SKIP_ | STARTS | THEN | UNION | UNWIND | USE
  | OFFSET | WHEN | WHERE | WITH | XOR
  ;

// Tokens

FLOAT : DIGITS? '.' DIGITS EXPONENT? | DIGITS EXPONENT ;
// Takes trailing letters too, so that `0x1F` is one token and `12ab` is one mistake.
INTEGER : [0-9] [0-9a-zA-Z_]* ;
STRING : '\'' (~['\\] | '\\' .)* '\'' | '"' (~["\\] | '\\' .)* '"' ;
NAME : [\p{ID_Start}_] [\p{ID_Continue}]* ;
QUOTED_NAME : ('`' ~'`'* '`')+ ;
BLANK : ([\p{White_Space}\uFEFF]+ | '//' ~[\r\n]*) -> skip ;
COMMENT : '/*' .*? '*/' -> skip ;
// What word processors and other scripts make of an arrow.
DASH : [\u00AD\u2010-\u2015\u2212\uFE58\uFE63\uFF0D] ;
LEFT_HEAD : [\u27E8\u3008\uFE64\uFF1C] ;
RIGHT_HEAD : [\u27E9\u3009\uFE65\uFF1E] ;
UNCLOSED : ['"`] | '/*' ;
STRAY : . ;

fragment DIGITS : [0-9]+ ('_' [0-9]+)* ;
fragment EXPONENT : [eE] [-+]? [0-9]+ ;
