%option noyywrap nounput noinput

%{
#include "calc.tab.h"
%}

%%

[0-9]+      { yylval = atoi(yytext); return NUMBER; }
[[:space:]] {}
.           { return *yytext; }
