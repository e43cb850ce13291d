/* JSON. Compiled twice, like the grammar of Pascal. */
%define api.pure full
%define api.value.type {Value}
%expect 0
%code requires {
#include "yardstick.h"
}
%code {
#undef yylex
#define yylex scan_token
#define YYMAXDEPTH 1000000
static void yyerror(const char *message) { (void)message; }

enum { Object, Member, Array, String, Number, Word };
#include "tree.h"
}

%token STRING NUMBER WORD INVALID

%%
value
  : '{' '}'                 { NODE($$, Object, $1, $2, NONE); }
  | '{' members '}'         { NODE($$, Object, $1, $3, $2); }
  | '[' ']'                 { NODE($$, Array, $1, $2, NONE); }
  | '[' values ']'          { NODE($$, Array, $1, $3, $2); }
  | string
  | NUMBER                  { LEAF($$, Number, $1); }
  | WORD                    { LEAF($$, Word, $1); }
  ;
string  : STRING                       { LEAF($$, String, $1); } ;
member  : string ':' value             { PAIR($$, Member, $1, $3); } ;
members : member | members ',' member  { SET($$, join($1, $3)); } ;
values  : value | values ',' value     { SET($$, join($1, $3)); } ;
