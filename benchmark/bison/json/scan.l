/* JSON's tokens. Built with -Cf -8: full tables. */
%option noyywrap nounput noinput nodefault never-interactive batch
%{
#include "recognise.h"
static const char *base;
#define YY_DECL int scan_token(Value *value)
#define TOKEN(kind) do { uint32_t start = yytext - base; \
    *value = (Value){ start, start + yyleng, 0, 0 }; return kind; } while (0)
%}

%%
[ \t\r\n]+                                           ;
\"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*\"  TOKEN(STRING);
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?       TOKEN(NUMBER);
true|false|null                                      TOKEN(WORD);
[][{},:]                                             TOKEN(yytext[0]);
.                                                    TOKEN(INVALID);
%%

void scan_begin(char *text, size_t size) {
    base = text;
    yy_scan_buffer(text, size + 2);
}

size_t scan_offset(void) { return yytext - base; }
