/* No labels, names that are no Rust, and an action in the middle of a rule. */
%token NUMBER self
%left '+'
%%
a.program : %empty | a.program statement ';' ;
statement : expr | 'p' { begin(); } expr | self ;
expr : expr '+' expr | '-' NUMBER | '(' expr ')' | NUMBER ;
