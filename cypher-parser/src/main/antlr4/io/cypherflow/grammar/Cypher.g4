// Where two alternatives match the same text, the first wins.
grammar Cypher;

// The lexer reads every word as a NAME, and KeywordLexer retypes those from ALL to XOR.
tokens {
  ALL, ALLREDUCE, ALLSHORTESTPATHS, AND, ANY, AS, ASC, ASCENDING, ASSERT, BY, CALL, CASE, COLLECT,
  COMMIT, CONSTRAINT, CONTAINS, COUNT, CREATE, CSV, CYPHER, DELETE, DESC, DESCENDING, DETACH,
  DISTINCT, DROP, ELSE, END, ENDS, EXISTS, EXPLAIN, FALSE, FIELDTERMINATOR, FINISH, FOR, FOREACH,
  FROM, HEADERS, IF, IN, INDEX, INSERT, IS, KEY, LIMIT, LOAD, MATCH, MERGE, NODETACH, NONE,
  NORMALIZED, NOT, NULL, OF, OFFSET, ON, OPTIONAL, OR, ORDER, PARQUET, PERIODIC, PROFILE, REDUCE,
  REMOVE, REQUIRE, RETURN, SET, SHORTEST, SHORTESTPATH, SHOW, SINGLE, SKIP_, STARTS, THEN, TIMEZONE,
  TRANSACTIONS, TRIM, TRUE, TYPED, UNION, UNIQUE, UNWIND, USE, USING, WHEN, WHERE, WITH, YIELD, ZONE,
  XOR
}

statement : settings? (EXPLAIN | PROFILE)? settings? (query | schemaCommand) ';'? EOF ;
loneExpression : expression EOF ;
loneType : type EOF ;
settings : CYPHER (INTEGER | FLOAT)? (NAME '=' name)* ;
signature : qualifiedName inputs=fields ':' ':' (outputs=fields | NAME) EOF ;
fields : '(' (field (',' field)*)? ')' ;
field : name ('=' expression)? ':' ':' type ;

// Clauses

query : singleQuery (union singleQuery)* ;
union : UNION (ALL | DISTINCT)? ;
singleQuery : clause+ ;

clause
  : OPTIONAL? MATCH pattern hint* where?                    # match
  | UNWIND expression AS variable                           # unwind
  | WITH projection where?                                  # with
  | RETURN projection                                       # return
  | FINISH                                                  # finish
  | (USING PERIODIC COMMIT INTEGER?)?
    LOAD CSV (WITH HEADERS)? FROM expression AS variable (FIELDTERMINATOR STRING)?  # load
  | LOAD PARQUET FROM expression AS variable                # loadParquet
  | (CREATE | INSERT) pattern                               # create
  | MERGE path mergeAction*                                 # merge
  | SET setItem (',' setItem)*                              # set
  | REMOVE removeItem (',' removeItem)*                     # remove
  | (DETACH | NODETACH)? DELETE expression (',' expression)*  # delete
  | FOREACH '(' iteration '|' clause+ ')'                   # forEach
  | (order skip? limit? | skip limit? | limit)              # paging
  | OPTIONAL? CALL imports? '{' query '}' transactions?     # subqueryCall
  | OPTIONAL? CALL qualifiedName (open='(' (expression (',' expression)*)? ')')? yielding?  # procedureCall
  | SHOW words+=(NAME | ALL | BY | CONSTRAINT | IN | INDEX | KEY | TRANSACTIONS | UNIQUE)+ (yielding | where)?  # show
  | (DROP | USE)                                            # refused // See Parser.
  ;

hint : USING (NAME? INDEX NAME? variable ':' name '(' name (',' name)* ')' | NAME variable ':' name | NAME ON variable (',' variable)*) ;
imports : '(' (star='*' | variable (',' variable)*)? ')' ;
transactions
  : IN (expression?? NAME)? TRANSACTIONS (OF size=expression NAME | ON NAME onError=NAME | NAME NAME AS status=variable)*
  ;
qualifiedName : name ('.' name)* ;
yielding : YIELD (star='*' | yielded (',' yielded)*) where? ;
yielded : name (AS variable)? ;

mergeAction : ON (CREATE | MATCH) SET setItem (',' setItem)* ;
setItem : variable operator=('=' | '+=') expression | labelChange | property '=' expression ;
removeItem : labelChange | property ;
labelChange : variable (':' | IS) labelName (':' labelName)* ;
property : atom selector+ ;

where : WHERE expression ;
projection : DISTINCT? (star='*' | item) (',' item)* order? skip? limit? ;
order : ORDER BY sortItem (',' sortItem)* ;
skip : (SKIP_ | OFFSET) expression ;
limit : LIMIT expression ;
item : expression (AS variable)? ;
sortItem : expression (ASC | ASCENDING | descending=(DESC | DESCENDING))? ;

// Constraints and indexes, also as Neo4j 4 wrote them. A NAME is a word such as NODE or OPTIONS.

schemaCommand
  : (CREATE | DROP) CONSTRAINT name?? (IF NOT EXISTS)? (FOR | ON) (chain | vertex)
    (REQUIRE | ASSERT) requirement (NAME map)?              # constraint
  | DROP CONSTRAINT name (IF EXISTS)?                       # dropConstraint
  | (CREATE | DROP) NAME? INDEX name?? (IF NOT EXISTS)?
    (FOR vertex ON '(' constrained (',' constrained)* ')' | ON ':' labelled=name '(' keys+=name (',' keys+=name)* ')')
    (NAME map)?                                             # index
  | DROP INDEX name (IF EXISTS)?                            # dropIndex
  | (CREATE | DROP) NAME? INDEX ~';'*?                      # otherIndex
  ;
requirement
  : (constrained | '(' constrained (',' constrained)* ')') IS NAME? (UNIQUE | KEY)
  | constrained (IS NOT NULL | (IS TYPED | IS? ':' ':') type)
  | EXISTS '(' constrained ')'
  ;
constrained : variable '.' name ;

// Patterns

pattern : path (',' path)* ;
path locals [Object read] : (variable '=')? (shortestPath | pathSelector? pathPart+) ;
// A NAME is PATH, PATHS, GROUP or GROUPS.
pathSelector : (ALL | ANY) SHORTEST NAME? | SHORTEST INTEGER? NAME* | ANY INTEGER? NAME? | ALL NAME? ;
shortestPath : (SHORTESTPATH | ALLSHORTESTPATHS) '(' chain ')' ;
pathPart : vertex (edge quantifier? vertex)* | '(' chain where? ')' quantifier | '(' inner=path where? ')' ;
chain : vertex (edge quantifier? vertex)+ ;
vertex : '(' variable? ((':' | IS) labels)? (map | parameter)? where? ')' ;
edge
  : into=('<' | LEFT_HEAD)? dash
    ('[' variable? ((':' | IS) labels)? length? (map | parameter)? where? ']')?
    dash out=('>' | RIGHT_HEAD)?
  ;
dash : '-' | DASH ;
length : '*' (min=INTEGER? dots='..' max=INTEGER? | min=INTEGER)? ;
quantifier : plus='+' | '*' | '{' (min=INTEGER? comma=',' max=INTEGER? | min=INTEGER) '}' ;
labels : allLabels ('|' ':'? allLabels)* ;
allLabels : label ((':' | '&') label)* ;
labelName : name | '$' (ALL | ANY)? '(' expression ')' ;
label : labelName | '!' label | '(' labels ')' | wildcard='%' ;

// Expressions, from the loosest binding to the tightest

expression : exclusion (OR exclusion)* ;
exclusion : conjunction (XOR conjunction)* ;
conjunction : negation (AND negation)* ;
negation : NOT* comparison ;
comparison : test (operators+=('=' | '<>' | '!=' | '<' | '<=' | '>' | '>=') test)* ;
test : sum testSuffix* ;
testSuffix
  : (STARTS WITH | ENDS WITH | CONTAINS | IN | '=~') sum
  | IS NOT? NULL
  | IS NOT? NAME? NORMALIZED
  | (IS NOT? (TYPED | ':' ':') | ':' ':') type
  | IS labels
  ;
type : typePart ('|' typePart)* ;
typePart
  : (NULL | words+=(NAME | ANY | ZONE | TIMEZONE)+ (WITH (NAME ZONE | TIMEZONE))?) ('<' type '>')? typeSuffix*
  ;
typeSuffix : NOT NULL | '!' | '?' | NAME ;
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
  | ALLREDUCE '(' variable '=' start=expression ',' iteration '|' step=expression ',' check=expression ')'  # allReduce
  | TRIM '(' (side=NAME? characters=expression? FROM) source=expression ')'     # trim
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

when : WHEN whenTest (',' whenTest)* THEN result=expression ;
whenTest : testSuffix | operator=('=' | '<>' | '!=' | '<' | '<=' | '>' | '>=') test | expression ;
iteration : variable IN expression ;
map : '{' (entry (',' entry)*)? '}' ;
entry : name ':' expression ;
mapSelector : entry | '.' name | '.' star='*' | variable ;
parameter : '$' (name | INTEGER) ;

name : variable | DISTINCT | FALSE | NOT | NULL | TRUE ;
variable
  : NAME | QUOTED_NAME
  | ALL | ALLSHORTESTPATHS | AND | ANY | AS | ASC | ASCENDING | ASSERT | BY | CALL | CASE | COLLECT
  | COMMIT | CONSTRAINT | CONTAINS | COUNT | CREATE | CSV | DELETE | DESC | DESCENDING | DETACH
  | DROP | ELSE | END | ENDS | EXISTS | EXPLAIN | FIELDTERMINATOR | FINISH | FOR | FOREACH | FROM
  | HEADERS | IF | IN | INDEX | INSERT | IS | KEY | LIMIT | LOAD | MATCH | MERGE | NODETACH | NONE
  | OFFSET | ON | OPTIONAL | OR | ORDER | PARQUET | PERIODIC | PROFILE | REDUCE | REMOVE | REQUIRE | RETURN
  | SET | SHORTESTPATH | SHOW | SINGLE | SKIP_ | STARTS | THEN | UNION | UNIQUE | UNWIND | USE
  | USING | WHEN | WHERE | WITH | XOR | ALLREDUCE | CYPHER | NORMALIZED | OF | SHORTEST | TIMEZONE
  | TRANSACTIONS | TRIM | TYPED | YIELD | ZONE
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
