[
  (clause)
  (function_rule)
  (query)
  (constraint_rule)
  (type_definition)
  (inst_definition)
  (pred_declaration)
  (func_declaration)
  (class_declaration)
  (parenthesized)
  (compound)
  (list)
] @indent.begin

; These line up under the bracket that opens the goal.
(parenthesized ")" @indent.branch)
(parenthesized (disjunction ";" @indent.branch))
(parenthesized (if_then_else ["->" ";"] @indent.branch))
(parenthesized (delay ["|" "||"] @indent.branch))
(if_then_else else: (if_then_else ["->" ";"] @indent.branch))

(compound ")" @indent.branch)
(list "]" @indent.branch)

"." @indent.end

(comment) @indent.auto
