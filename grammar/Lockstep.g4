// The syntax of Lockstep's scripts. doc.go says how it is used; run "go generate" here after a change.
//
// Every decision below needs one token of look-ahead, and the generator refuses a grammar that needs
// more: ANTLR's general prediction would cost more than all the rest of a short run. Three things
// make that possible.
//
//  - A keyword is one only where the grammar expects it. Elsewhere it is a LOWER.
//  - The scanner marks a few tokens by their neighbours: see "tokens".
//  - Operators are listed flat. Their precedence is stated beside them, and applied when the tree is built.
//
// A ';' may be left out after a '}', before a '}', and at the end of a line of the REPL.
grammar Lockstep;

options { superClass = base; }

tokens {
    ACTION,      // a LOWER that starts a prefix: a.P, a[i].P
    DELAY,       // an INT that starts a prefix: 3.P
    DELAY_OPEN,  // the '(' that starts a prefix: (t).P
    VALUES_OPEN, // the '[' after the name of an operator: within[2](P, Q)
    DEFINED,     // the name before the '=' of a definition
    LABEL,       // the name before the ':' of a rule or law
    ILLEGAL      // text that is no token
}

script: (statement | ';')* EOF;
loneProcess: body=process EOF;
loneFormula: body=formula EOF;

// ---- Statements

statement: body=sentence ';';

sentence
    : 'use' id=name                                                                       # Use
    | 'time' id=name                                                                      # Time
    | 'const' id=lowerName '=' val=expr                                                   # Const
    | 'set' id=upperName '=' val=expr                                                     # NamedSet
    | id=DEFINED ('(' params+=lowerName (',' params+=lowerName)* ')')? '=' body=process   # Definition
    | 'import' file=STRING ('as' id=upperName)? ('hiding' omit+=name (',' omit+=name)*)?  # Import
    | 'formula' id=upperName bound=('min' | 'max')? '=' body=formula                      # FormulaDef
    | 'calculus' id=name ('extends' base=name)? '{' (items+=calculusItem | ';')* '}'      # Calculus
    | 'automaton' id=upperName '{' (items+=automatonItem | ';')* '}'                      # Automaton
    | 'theorem' id=name ':' vars=quantifier? claim=comparison
        ('by' method=proof)? ('using' lemmas+=name (',' lemmas+=name)*)?                  # Theorem
    | 'morphism' id=upperName body=morphismBody?                                          # Morphism
    | 'pullback' left=upperName ',' right=upperName 'as' names=cone                       # Pullback
    | 'span' left=process ',' right=process 'as' names=cone                               # Span
    | 'path' word+=letter* ('in' host=process 'as' id=upperName ',' run=upperName
        | 'as' id=upperName)                                                              # Path
    | 'check' negated='not'? (asked=query | keyword='morphism' id=upperName)              # Check
    | asked=query                                                                         # Ask
    | ('steps' | 'normal' | 'states' | 'evolution' | 'deadlocks' | 'silent') of=process   # Inspect
    | 'why' from=process ('-' by=action '->' | '~>') to=process                           # Why
    | 'delay' of=process 'by' by=expr                                                     # Delay
    | 'minimize' of=process under=relation?                                               # Minimize
    | 'spectrum' left=process ',' right=process                                           # Spectrum
    | 'export' of=process 'to' file=STRING                                                # Export
    | 'draw' of=process ('to' file=STRING)? under=relation?                               # Draw
    | 'simulate' of=process ('for' steps=expr)? ('seed' seed=expr)?                       # Simulate
    | 'game' left=process ',' right=process under=relation?                               # Game
    | 'rules' ('of' of=operatorName)? ('as' latex='latex')?                               # ListRules
    | 'denotation' 'of' of=operatorName                                                   # Denotation
    | 'run' 'of' id=upperName                                                             # RunOf
    | 'print' id=name                                                                     # Show
    ;

query
    : left=process (op=('~' | '<=') right=process under=relation?
        | op='|=' holds=formula
        | op='performs' word+=letter*)                                                    # About
    | vars=quantifier claim=comparison                                                    # Forall
    | 'format' id=words                                                                   # Format
    | 'congruence' under=relation?                                                        # Congruence
    | 'axioms'                                                                            # Axioms
    | 'agree'                                                                             # Agree
    | 'open' id=upperName                                                                 # IsOpen
    ;

comparison: left=process op=('~' | '<=') right=process under=relation?;
quantifier: 'forall' vars+=name (',' vars+=name)* ':';
relation: 'under' id=words;
words: (list+=relationWord '-'?)+;
relationWord: LOWER ('(' args+=INT (',' args+=INT)* ')')?;
letter: '(' does=action ',' at=expr ')';

// A symbol, a name, or a shape such as a.P.
operatorName: parts+=~(';' | ILLEGAL) parts+=~(';' | 'as' | ILLEGAL)*;

name: LOWER | UPPER | BACKQUOTED;
lowerName: LOWER | BACKQUOTED;
upperName: UPPER | BACKQUOTED;

// ---- Processes

// From tightest to loosest: suffixes; prefixes; the free operators; '|'; '+' and '(+)', which do not
// mix. Infix operators associate to the left. 'if', 'sum' and 'par' reach as far right as they can.
process: operands+=operand (ops+=('>>' | '|>' | '||' | '++' | '&' | '^' | '*' | '|' | '+' | '(+)') operands+=operand)*;

operand
    : prefixes+=prefix*
      ( '(' inner=process ')'
      | zero=INT
      | id=(UPPER | BACKQUOTED) ('.' member=upperName)? ('(' values=exprs ')')?
      | op=LOWER (VALUES_OPEN values=exprs ']')? ('(' args+=process (',' args+=process)* ')')?
      )
      suffixes+=suffix*
    ;

prefix
    : (co='\'' id=(ACTION | STRING) | id=(ACTION | STRING)) indices+=subscript* '.'
    | ticks=DELAY '.'
    | DELAY_OPEN wait=expr ')' '.'
    | '$'
    | 'if' cond=expr 'then' then=process 'else'
    | ('sum' | 'par') counter=lowerName 'in' from=expr '..' to=expr ':'
    ;

suffix
    : '\\' (hidden=actionSet | id=name ('(' args=exprs ')')? | '(' val=expr ')')
    | '[' (first=action ('/' old=action (',' more+=rename)* | '(' args=exprs ')')?
        | named=upperName | '(' val=expr ')')? ']'
    ;

action: (co='\'' id=(LOWER | STRING) | id=(LOWER | STRING)) indices+=subscript*;
index: '[' at=expr ']';
subscript: '[' at=exprs ']';
actionSet: '{' (members+=action (',' members+=action)*)? '}';
rename: fresh=action '/' old=action;

// ---- Values

// From tightest to loosest: '-' and '!' as prefixes; '*' '/' '%'; '+' '-'; comparisons and 'in';
// 'not'; '&&'; '||'; 'if'.
expr: terms+=term (ops+=infix terms+=term)*;
exprs: list+=expr (',' list+=expr)*;
infix
    : '*' | '/' | '%' | '+' | '-' | '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'not' 'in'
    | '&&' | 'and' | '||' | 'or'
    ;

// An expression where a '>' would close something.
arithmetic: terms+=term (ops+=('*' | '/' | '%' | '+' | '-') terms+=term)*;

term
    : signs+=sign*
      ( literal=number
      | '(' inner=expr ')'
      | id=(LOWER | UPPER | BACKQUOTED | STRING) ('(' args=exprs ')' | indices+=subscript+)?
      | co='\'' id=(LOWER | UPPER | BACKQUOTED | STRING) indices+=subscript*
      | members=actionSet
      | bracket='[' (pairs+=rename (',' pairs+=rename)*)? ']'
      )
    ;

sign: '-' | '!' | 'not' | 'if' cond=expr 'then' then=expr 'else';
number: whole=INT ('.' fraction=INT)?;

// ---- Formulas

// From tightest to loosest: 'not' and modalities; 'and'; 'or'. 'min' and 'max' reach as far right as they can.
formula: clauses+=clause (ops+=('and' | '&&' | 'or' | '||') clauses+=clause)*;

clause: modalities+=modality* (atom=('tt' | 'ff' | 'accepting') | id=upperName | '(' inner=formula ')');

modality
    : 'not' | '!'
    | ('min' | 'max') id=upperName '.'
    | '<' over=moves '>'
    | weak='<<' over=moves '>>'
    | '[' (over=moves | weak='[' over=moves ']') ']'
    ;

moves: (except='-' first=action? | list+=move) (',' list+=move)* ('@' at=arithmetic upTo=extent?)?;

// A delay starts with a digit or a bracket: <n> is an action.
move: does=action | (literal=number | '(' inner=expr ')') (ops+=('*' | '/') factors+=term)* upTo=extent?;
extent: '..' to=arithmetic? ('step' step=arithmetic)?;

// ---- Calculi

calculusItem: body=calculusSentence ';';

calculusSentence
    : 'op' shape=process ('if' cond=expr)?                                                # OpDecl
    | 'action' names+=lowerName (',' names+=lowerName)*                                   # ActionDecl
    | 'rule' (id=LABEL ':')?
        (steps+=transition ((',' steps+=transition)* '=>' steps+=transition)? | '=>' steps+=transition)
        ('if' cond=expr)?                                                                 # Inference
    | 'law' (id=LABEL ':')? left=process '=' right=process ('if' cond=expr)?              # Law
    ;

transition
    : from=process
      ( '-' does=arrowLabel (arrow='->' to=process | arrow='-/>' ('before' before=arithmetic)?)
      | arrow='-/>' ('before' before=arithmetic)?
      | ('~' wait=arithmetic)? (arrow='~>' to=process | arrow='~/>')
      )
    ;

arrowLabel: does=action ('(' args=exprs ')')? | '(' val=expr ')';

// ---- Automata

automatonItem: body=automatonSentence ';';

automatonSentence
    : 'clock' list+=variable (',' list+=variable)*                                        # Clocks
    | 'int' list+=bounded (',' list+=bounded)*                                            # Ints
    | 'process' id=name '{' (items+=componentItem | ';')* '}'                             # Component
    | 'sync' parts+=syncPart (',' parts+=syncPart)*                                       # Sync
    | body=graphPart                                                                      # Direct
    ;

componentItem: body=graphPart ';';

graphPart
    : kinds+=('initial' | 'accepting' | 'urgent' | 'committed')* 'location' id=name
        ('labels' labels+=name (',' labels+=name)*)? ('while' invariant=expr)?            # Location
    | from=name '-' does=action '->' to=name ('when' guard=expr)?
        ('reset' resets+=variable (',' resets+=variable)*)? ('do' effect=block)?          # Edge
    ;

variable: id=name at=index?;
bounded: declared=variable 'in' low=expr '..' high=expr ('=' initial=expr)?;
syncPart: id=name '@' does=action weak='?'?;

block: '{' (items+=updateItem | ';')* '}';
updateItem: body=update ';';

update
    : target=variable '=' val=expr                                                        # Assign
    | 'local' declared=variable ('=' val=expr)?                                           # Local
    | body=branch                                                                         # Conditional
    | 'while' cond=expr body=block                                                        # Loop
    ;

branch: 'if' cond=expr then=block ('else' (otherwise=block | next=branch))?;

morphismBody
    : ':' from=process '->' to=process '{' (items+=mappingItem | ';')* '}'
    | '=' ('identity' of=process | second=upperName 'after' first=upperName)
    ;

mappingItem: clock='clock'? from=name '->' to=name ';';
cone: apex=upperName ',' left=upperName ',' right=upperName;

// ---- Proofs

proof
    : 'decide'                                                                            # ByDecide
    | 'chain' '{' (items+=linkItem | ';')* '}'                                            # ByChain
    | 'relation' '{' (items+=pairItem | ';')* '}'
        ('up' 'to' upTo+=technique ((',' | 'and') upTo+=technique)*)?                     # ByRelation
    ;

technique: 'bisimilarity' | 'context';
linkItem: '~' to=process ('by' by=name)? ';';
pairItem: vars=quantifier? left=process '~' right=process ';';

// ---- Tokens
//
// The scanner in lang/internal/front is written by hand, for speed and for its messages. A test holds
// it against these rules. It also reads what is pasted from papers, such as τ, δ. and ⊕.

SEMICOLON: ';';
COLON: ':';
DOT: '.';
EQUALS: '=';
LPAREN: '(';
RPAREN: ')';
LBRACKET: '[';
RBRACKET: ']';
LBRACE: '{';
RBRACE: '}';

UPPER: [\p{Lu}\p{Lt}] NAME_PART* '\''*;
LOWER: [\p{Ll}\p{Lm}\p{Lo}_] NAME_PART*;
BACKQUOTED: '`' (~[`\\\n] | '\\' ~'\n')+ '`';
STRING: '"' (~["\\\n] | '\\' ~'\n')* '"';
INT: [0-9]+;
COMMENT: ('//' ~'\n'* | '/*' .*? '*/') -> skip;
SPACE: [\p{White_Space}]+ -> skip;

fragment NAME_PART: [\p{L}\p{M}\p{Nd}\p{No}_];
