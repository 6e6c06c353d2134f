; A later pattern overrides an earlier one.

(atom) @constant
(quoted_atom) @constant
(variable) @variable
(operator) @operator
(integer) @number
(float) @number.float
(character) @character
(string) @string
(comment) @comment @spell

((variable) @variable.builtin
  (#eq? @variable.builtin "_"))

(global (variable) @variable.member)
(global_declaration name: (variable) @variable.member)

; Terms and goals

(compound name: [(atom) (quoted_atom)] @constructor)
(qualified_name module: (_) @module)

(_ body: [(atom) @function.call
          (compound name: [(atom) @function.call (qualified_name name: (atom) @function.call)])])

(conjunction
  [(atom) @function.call
   (compound name: [(atom) @function.call (qualified_name name: (atom) @function.call)])])

(disjunction
  [(atom) @function.call
   (compound name: [(atom) @function.call (qualified_name name: (atom) @function.call)])])

(if_then_else
  [(atom) @function.call
   (compound name: [(atom) @function.call (qualified_name name: (atom) @function.call)])])

(clause head: [(atom) @function (compound name: (atom) @function)])
(function_rule head: [(atom) @function (compound name: (atom) @function)])
(heads [(atom) @function (compound name: (atom) @function)])

(_ label: (atom) @label)
(rule_name name: (_) @label)

; Declarations

(module_declaration name: (_) @module)
(import_declaration name: (_) @module)
(definition_head name: (_) @type.definition)
(definition_head argument: (variable) @variable.parameter)
(signature name: [(atom) (quoted_atom)] @function)
(mode_signature name: [(atom) (quoted_atom)] @function)
(coerce_declaration name: [(atom) (quoted_atom)] @function)
(constructor name: [(atom) (quoted_atom)] @constructor)
(named_type name: [(atom) @type (qualified_name name: (_) @type)])
(type_indicator name: (atom) @type)
(class_constraint name: (atom) @type)
(deriving (atom) @type.builtin)
(named_mode name: (atom) @attribute)
(named_inst name: (atom) @attribute)
(closure_inst name: (atom) @attribute.builtin)
(alternatives (named_inst name: (atom) @constructor))
(inst_definition body: (named_inst name: (atom) @constructor))

((named_type name: (atom) @type.builtin)
  (#any-of? @type.builtin "int" "float" "char" "string" "pred"))

((named_inst name: (atom) @attribute.builtin)
  (#any-of? @attribute.builtin "new" "old" "ground" "bound"))

; Keywords and punctuation

(visibility) @keyword.modifier
(determinism) @keyword.modifier
(storage) @keyword

["module" "import"] @keyword.import
["pred" "func" "constraint" "mode"] @keyword.function
["typedef" "instdef" "modedef" "class" "instance"] @keyword.type
["coerce" "deriving" "has_type" "herbrand" "init_value" "is" "reinst_old" "where"] @keyword
["not" "trust_det" "\\+"] @keyword.operator

[":-" "?-" "-->" "<=>" "==>" "->" "<=" "::" ":=" "@" "\\" "$"] @operator
["," ";" "|" "||" "." ":"] @punctuation.delimiter
["(" ")" "[" "]"] @punctuation.bracket

(if_then_else ["->" ";"] @keyword.conditional)
