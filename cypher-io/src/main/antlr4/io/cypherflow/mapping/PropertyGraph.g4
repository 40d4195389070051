// SQL/PGQ's CREATE PROPERTY GRAPH, with paths in place of tables. No keyword is reserved.
grammar PropertyGraph;

// MappingParser turns each WORD that spells one of these, in any case, into that token.
tokens {
  ALL, ARE, AS, COLUMNS, CREATE, DEFAULT, DESTINATION, DISTINCT, EDGE, EXCEPT, EXISTS, GRAPH, IF, KEY, LABEL, NO, NODE, NOT, OR,
  PROPERTIES, PROPERTY, REFERENCES, RELATIONSHIP, REPLACE, SOURCE, TABLES, VERTEX
}

statement
  : CREATE (OR REPLACE)? PROPERTY GRAPH (IF NOT EXISTS)? name ('.' name)*
    (VERTEX | NODE) TABLES '(' vertices+=table[false] (',' vertices+=table[false])* ')'
    ((EDGE | RELATIONSHIP) TABLES '(' edges+=table[true] (',' edges+=table[true])* ')')? ';'? EOF
  ;

// A list of properties follows its label. DuckPGQ also has it before.
table[boolean ofEdges]
  : location (header=columns (AS alias=name)? | AS alias=name header=columns?)? (DISTINCT? KEY key=columns)?
    ({$ofEdges}? SOURCE reference DESTINATION reference | {!$ofEdges}?) properties? label*
  ;

reference: KEY own=columns REFERENCES location referenced=columns?;
label: (DEFAULT LABEL | LABEL name) properties?;

properties
  : NO PROPERTIES
  | PROPERTIES ('(' renaming (',' renaming)* ')' | ARE? (ALL COLUMNS (EXCEPT columns)? | EXCEPT columns))
  ;

renaming: name (AS name)?;
columns: '(' name (',' name)* ')';
location: STRING | name;

name
  : WORD | QUOTED | ALL | ARE | AS | COLUMNS | CREATE | DEFAULT | DESTINATION | DISTINCT | EDGE | EXCEPT | EXISTS | GRAPH | IF | KEY
  | LABEL | NO | NODE | NOT | OR | PROPERTIES | PROPERTY | REFERENCES | RELATIONSHIP | REPLACE | SOURCE | TABLES | VERTEX
  ;

WORD: [\p{ID_Continue}]+;
STRING: '\'' (~'\'' | '\'\'')* '\'';
QUOTED: '"' (~'"' | '""')* '"' | '`' (~'`' | '``')* '`';
BLANK: ([\p{White_Space}]+ | '--' ~[\r\n]* | '/*' .*? '*/') -> skip;
UNCLOSED: ['"`] | '/*';
OTHER: .;
