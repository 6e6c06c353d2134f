[
  (clause)
  (function_rule)
  (query)
  (constraint_rule)
  (type_definition)
  (inst_definition)
  (class_declaration)
  (parenthesized)
  (list)
  (comment)
] @fold
