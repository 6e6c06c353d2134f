" A schedule is not HAL, so the tree-sitter parser cannot read it.
if exists('b:current_syntax')
  finish
endif

runtime! syntax/hal.vim
syntax match halHead "\%(\<\l\w*\|[-+*/\\^<>=~:?@#&]\+\)_mode\d\+\>"
syntax match halKeyword "\<init\ze("

let b:current_syntax = 'halschedule'
