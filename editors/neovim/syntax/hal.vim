" Plain highlighting, for when the tree-sitter parser has not been built.
if exists('b:current_syntax')
  finish
endif

syntax match halOperator "[-+*/\\^<>=~:?@#&;]\+"
syntax match halVariable "\<[A-Z_]\w*"
syntax match halHead "^\l\w*"
syntax match halNumber "\<\d\w*\%(\.\d\+\%([eE][-+]\=\d\+\)\=\)\="
syntax match halCharacter "\<0'\%(\\\%(x\x\+\|\o\+\)\\\|\\.\|''\|.\)"
syntax match halKeyword "^:-\s*\%(export\w*\s\+\)\=\l\w*"
syntax match halKeyword "\<is\s\+\%(det\|semidet\|multi\|nondet\|failure\|erroneous\)\>"
syntax region halString start=+"+ skip=+\\\%(x\x\+\|\o\+\)\\\|\\.+ end=+"\|$+
syntax region halAtom start=+'+ skip=+\\\%(x\x\+\|\o\+\)\\\|\\.+ end=+'\|$+
syntax match halComment "%.*" contains=@Spell
syntax region halComment start="/\*" end="\*/" contains=@Spell
syntax sync ccomment halComment

highlight default link halOperator Operator
highlight default link halVariable Identifier
highlight default link halHead Function
highlight default link halNumber Number
highlight default link halCharacter Character
highlight default link halKeyword Keyword
highlight default link halString String
highlight default link halAtom Constant
highlight default link halComment Comment

let b:current_syntax = 'hal'
