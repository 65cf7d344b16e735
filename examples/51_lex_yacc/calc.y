%{
#include <stdio.h>

int yylex(void);
static void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}

%token NUMBER
%left '+'
%left '*'

%%

input: value { printf("%d\n", $1); };

value: NUMBER
     | value '+' value { $$ = $1 + $3; }
     | value '*' value { $$ = $1 * $3; }
     | '(' value ')'   { $$ = $2; };

%%

int main(void) { return yyparse(); }
