/**
 * @file HAL, a typed constraint logic language
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

// The grammar is LR(1). Where one token cannot tell two readings apart, as with the goal `(a, b)`
// and the term `(a, b)`, both get one node and the place where it stands decides.

const PREC = { sum: 1, product: 2, power: 3 };

const SYMBOL = String.raw`[-+*/\\^<>=~:.?@#&]`;
const SPACE = String.raw`[ \t-\r\u00a0\ufeff]`;
const CODE = String.raw`\\(x[0-9a-fA-F]+|[0-7]+)`;
const ESCAPE = String.raw`${CODE}\\|\\(\r\n|[^x0-7])`;

/** @type {(pattern: string) => RuleOrLiteral} */
const regex = (pattern) => new RustRegex(pattern);

/**
 * `start`, then any of XID_Continue. Spelled so that the lexer tries ASCII first, and is spared a
 * search of Unicode's ranges at each letter.
 * @type {(start: string) => RuleOrLiteral}
 */
const word = (start) =>
  regex(String.raw`${start}[0-9A-Z_a-z]*([\p{XID_Continue}--[0-9A-Z_a-z]]\p{XID_Continue}*)?`);

/** @type {(rule: RuleOrLiteral, separator?: RuleOrLiteral) => Rule} */
const separated = (rule, separator = ',') => seq(rule, repeat(seq(separator, rule)));

/**
 * The bracket must touch the name before it. The first two arguments stand outside the repetition,
 * which costs hidden nodes.
 * @type {(rule: RuleOrLiteral) => Rule}
 */
const argumentsOf = (rule) => {
  const argument = field('argument', rule);
  return seq(token.immediate('('), argument, optional(seq(',', separated(argument))), ')');
};

/** @type {(name: RuleOrLiteral, argument: RuleOrLiteral) => Rule} */
const applied = (name, argument) => seq(field('name', name), optional(argumentsOf(argument)));

/** @type {(left: RuleOrLiteral, operator: RuleOrLiteral, right: RuleOrLiteral) => Rule} */
const infix = (left, operator, right) =>
  seq(field('argument', left), field('name', operator), field('argument', right));

/** @type {(element: RuleOrLiteral) => Rule} */
const listOf = (element) =>
  seq('[', optional(seq(separated(element), optional(seq('|', field('tail', element))))), ']');

/** @type {($: GrammarSymbols<string>, ...tokens: RuleOrLiteral[]) => Rule} */
const operator = ($, ...tokens) => alias(choice(...tokens), $.operator);

const WORD_OPERATORS = ['x', 'mod', 'rem', 'div'];

/** @type {(branch: RuleOrLiteral, ifThenElse: RuleOrLiteral) => Rule} */
const disjunctionOf = (branch, ifThenElse) =>
  seq(repeat1(seq(branch, ';')), choice(branch, ifThenElse));

/** @type {(branch: RuleOrLiteral, otherwise: RuleOrLiteral) => Rule} */
const ifThenElseOf = (branch, otherwise) =>
  seq(
    field('condition', branch),
    '->',
    field('then', branch),
    optional(seq(';', field('else', otherwise))),
  );

/** @type {($: GrammarSymbols<string>, ...parts: RuleOrLiteral[]) => Rule} */
const exportable = ($, ...parts) =>
  seq(':-', optional(field('visibility', $.visibility)), ...parts, '.');

/** @type {($: GrammarSymbols<string>) => Rule} */
const determinism = ($) => optional(seq('is', field('determinism', $.determinism)));

/** @type {($: GrammarSymbols<string>, keyword: string, context: RuleOrLiteral) => Rule} */
const typed = ($, keyword, context) =>
  seq(
    keyword,
    field('head', $.signature),
    ...(keyword === 'func' ? ['-->', field('result', $._parameter)] : []),
    determinism($),
    optional(field('context', context)),
  );

/** @type {($: GrammarSymbols<string>) => Rule} */
const moded = ($) =>
  seq(
    'mode',
    optional(seq(field('label', $._name), '@')),
    field('head', $.mode_signature),
    optional(seq('-->', field('result', $._mode))),
    determinism($),
  );

export default grammar({
  name: 'hal',

  word: ($) => $.atom,

  extras: ($) => [regex(SPACE), $.comment],

  inline: ($) => [
    $._name,
    $._path,
    $._literal,
    $._simple_type,
    $._simple_inst,
    // Each of these would cost a hidden node for every argument or branch. A chain of them goes whole or not
    // at all, since its outermost rule that is left takes the cost.
    $._term,
    $._goal,
    $._argument,
    $._argument_control,
    $._branch,
    $._control,
    $._parameter,
    $._type,
  ],

  rules: {
    source_file: ($) =>
      repeat(
        choice(
          $.clause,
          $.function_rule,
          $.query,
          $.constraint_rule,
          $.module_declaration,
          $.import_declaration,
          $.type_definition,
          $.inst_definition,
          $.mode_definition,
          $.pred_declaration,
          $.func_declaration,
          $.constraint_declaration,
          $.mode_declaration,
          $.class_declaration,
          $.instance_declaration,
          $.herbrand_declaration,
          $.reinst_declaration,
          $.global_declaration,
          $.coerce_declaration,
        ),
      ),

    // Clauses

    clause: ($) => seq(field('head', $._term), optional(seq(':-', field('body', $._body))), '.'),

    function_rule: ($) =>
      seq(
        field('head', $._term),
        '-->',
        field('result', $._term),
        optional(seq(':-', field('body', $._body))),
        '.',
      ),

    query: ($) => seq('?-', field('body', $._body), '.'),

    constraint_rule: ($) =>
      seq(
        optional(field('label', $.rule_name)),
        choice(
          seq(optional(seq(field('kept', $.heads), '\\')), field('removed', $.heads), '<=>'),
          seq(field('kept', $.heads), '==>'),
        ),
        optional(seq(field('guard', $._control), '|')),
        field('body', $._control),
        '.',
      ),

    rule_name: ($) => prec(1, seq(field('name', $._name), '@')),

    heads: ($) => separated($._term),

    // Goals, from the loosest to the tightest

    _body: ($) => choice($._control, $.delay),

    delay: ($) => separated($.delay_arm, choice('|', '||')),

    delay_arm: ($) => seq(field('condition', $._term), '==>', field('body', $._control)),

    _control: ($) => choice($._branch, $.disjunction, $.if_then_else),

    disjunction: ($) => disjunctionOf($._branch, $.if_then_else),

    if_then_else: ($) => ifThenElseOf($._branch, $._control),

    _branch: ($) => choice($._goal, $.conjunction),

    conjunction: ($) => seq($._goal, repeat1(seq(',', $._goal))),

    _goal: ($) =>
      choice(
        $._term,
        $.negation,
        $.trust_det,
        $.assignment,
        alias($._not, $.atom),
        alias($._trust_det, $.atom),
        alias($._prefix_word_equation, $.equation),
      ),

    negation: ($) => seq(choice(alias($._not, 'not'), '\\+'), field('body', $._goal)),

    trust_det: ($) => seq(alias($._trust_det, 'trust_det'), field('body', $._goal)),

    // These take in the space after them, so that `not(A, B)` and `f(not)` hold a plain atom.
    _not: (_) => regex(`not${SPACE}`),
    _trust_det: (_) => regex(`trust_det${SPACE}`),

    _prefix_word_equation: ($) =>
      prec(1, infix(alias(choice($._not, $._trust_det), $.atom), alias('=', $.operator), $._operand)),

    assignment: ($) => seq(field('name', $.global), ':=', field('value', $._term)),

    // Terms

    _term: ($) => choice($._operand, $.equation, $.comparison, $.mode_selection),

    equation: ($) =>
      infix($._operand, alias('=', $.operator), choice($._operand, $._symbol, $.mode_selection)),

    comparison: ($) => infix($._operand, alias($._other, $.operator), choice($._operand, $._symbol)),

    mode_selection: ($) => seq(field('label', $._name), '@', field('body', $._term)),

    _operand: ($) =>
      choice(
        $.variable,
        $._path,
        $._literal,
        $.compound,
        $.list,
        $.global,
        $.parenthesized,
        $.binary_operation,
        $.unary_operation,
      ),

    binary_operation: ($) =>
      choice(
        prec.left(PREC.sum, infix($._operand, operator($, $._sign, $._sum), $._operand)),
        prec.left(
          PREC.product,
          infix($._operand, operator($, $._product, ...WORD_OPERATORS), $._operand),
        ),
        prec.right(PREC.power, infix($._operand, alias($._power, $.operator), $._operand)),
      ),

    unary_operation: ($) =>
      prec.right(PREC.power, seq(field('name', alias($._sign, $.operator)), field('argument', $._operand))),

    compound: ($) => seq(field('name', choice($._path, $._symbol)), argumentsOf($._argument)),

    // An argument may be a goal without commas, for the sake of `not(a ; b)`.
    _argument: ($) => choice($._argument_control, $._symbol),

    _argument_control: ($) =>
      choice(
        $._goal,
        alias($._argument_disjunction, $.disjunction),
        alias($._argument_if_then_else, $.if_then_else),
      ),

    _argument_disjunction: ($) =>
      disjunctionOf($._goal, alias($._argument_if_then_else, $.if_then_else)),

    _argument_if_then_else: ($) => ifThenElseOf($._goal, $._argument_control),

    list: ($) => listOf(choice($._term, $._symbol)),

    global: ($) => seq('$', field('name', $.variable)),

    parenthesized: ($) => seq('(', choice($._body, $._symbol), ')'),

    // Declarations

    visibility: (_) => choice('export', 'export_abstract', 'export_only'),

    module_declaration: ($) => seq(':-', 'module', field('name', $._name), '.'),

    import_declaration: ($) => seq(':-', 'import', separated(field('name', $._name)), '.'),

    type_definition: ($) =>
      exportable(
        $,
        'typedef',
        field('head', $.definition_head),
        choice(seq('->', field('body', $.constructors)), seq('=', field('type', $._type))),
        optional(field('deriving', $.deriving)),
      ),

    definition_head: ($) => applied($._name, $.variable),

    deriving: ($) =>
      seq(
        'deriving',
        choice(
          separated($._name),
          seq('[', optional(separated($._name)), ']'),
          seq('(', separated($._name), ')'),
        ),
      ),

    inst_definition: ($) =>
      exportable(
        $,
        'instdef',
        field('head', $.definition_head),
        choice(seq('->', field('body', $._inst_choice)), seq('=', field('inst', $._inst))),
      ),

    mode_definition: ($) =>
      exportable(
        $,
        'modedef',
        field('head', $.definition_head),
        choice('->', '='),
        field('body', $._mode),
      ),

    pred_declaration: ($) => exportable($, typed($, 'pred', $.context)),

    func_declaration: ($) => exportable($, typed($, 'func', $.context)),

    constraint_declaration: ($) => exportable($, typed($, 'constraint', $.context)),

    signature: ($) =>
      choice(
        applied(choice($._name, $._symbol), $._parameter),
        infix($._parameter, $._infix_operator, $._parameter),
        seq('(', infix($._parameter, $._infix_operator, $._parameter), ')'),
        seq(field('name', alias($._sign, $.operator)), field('argument', $._parameter)),
      ),

    mode_declaration: ($) => seq(':-', moded($), '.'),

    mode_signature: ($) =>
      choice(
        applied(choice($._name, $._symbol), $._mode),
        infix($._left_mode, $._infix_operator, $._right_mode),
        // `(oo =< oo)` reads like the start of `(a - b) -> ground`.
        $.parenthesized_inst,
        seq(field('name', alias($._sign, $.operator)), field('argument', $._right_mode)),
      ),

    // Until the operator comes, `in(list) = oo` reads like `p(in)`.
    _left_mode: ($) => choice(alias($._left_named_mode, $.named_mode), $._bracketed_mode),
    _left_named_mode: ($) => applied($._path, $._mode),
    _right_mode: ($) => choice($.named_mode, $._bracketed_mode),

    determinism: (_) => choice('det', 'semidet', 'multi', 'nondet', 'failure', 'erroneous'),

    context: ($) => seq('<=', choice(separated($.class_constraint), $._bracketed_constraints)),

    _method_context: ($) => seq('<=', choice($.class_constraint, $._bracketed_constraints)),

    _bracketed_constraints: ($) =>
      choice(seq('(', separated($.class_constraint), ')'), seq('[', separated($.class_constraint), ']')),

    class_constraint: ($) => seq(field('name', $._path), argumentsOf($._type)),

    class_declaration: ($) =>
      exportable(
        $,
        'class',
        field('head', $.definition_head),
        optional(field('context', $.context)),
        optional(seq('where', field('body', $.methods))),
      ),

    methods: ($) =>
      seq('[', optional(separated(choice($.pred_method, $.func_method, $.method_mode))), ']'),

    pred_method: ($) => typed($, 'pred', alias($._method_context, $.context)),

    func_method: ($) => typed($, 'func', alias($._method_context, $.context)),

    method_mode: ($) => moded($),

    instance_declaration: ($) =>
      seq(
        ':-',
        'instance',
        field('head', $.class_constraint),
        optional(field('context', $.context)),
        '.',
      ),

    herbrand_declaration: ($) => seq(':-', 'herbrand', separated($.type_indicator), '.'),

    type_indicator: ($) =>
      seq(field('name', $._path), optional(seq('/', field('arity', $.integer)))),

    reinst_declaration: ($) =>
      seq(':-', 'reinst_old', field('type', $._type), '=', field('inst', $._inst), '.'),

    global_declaration: ($) =>
      seq(
        ':-',
        field('storage', $.storage),
        field('name', $.variable),
        'has_type',
        field('type', $._type),
        'init_value',
        field('value', $._term),
        '.',
      ),

    storage: (_) => choice('glob_var', 'static_glob_var'),

    coerce_declaration: ($) =>
      seq(
        ':-',
        'coerce',
        field('name', choice($._name, $._symbol)),
        token.immediate('('),
        field('argument', $._type),
        ')',
        '-->',
        field('result', $._type),
        '.',
      ),

    // Types

    _type: ($) => choice($._simple_type, $.parenthesized_type),

    _simple_type: ($) => choice($.variable, $.named_type),

    // Until the operator comes, `list(T) = t` reads like `p(T::in)`.
    named_type: ($) => applied($._path, $._parameter),

    parenthesized_type: ($) => seq('(', $._parameter, ')'),

    _parameter: ($) => choice($._type, $.moded_type),

    moded_type: ($) => seq(field('type', $._type), '::', field('mode', $._mode)),

    constructors: ($) =>
      separated(
        choice($.constructor, $.list_constructor, $.pair_constructor, seq('(', $.constructors, ')')),
        ';',
      ),

    constructor: ($) =>
      choice(
        applied(choice($._name, $._symbol), $._parameter),
        infix($._simple_type, $._infix_operator, $._simple_type),
        seq(field('name', alias($._sign, $.operator)), field('argument', $._simple_type)),
      ),

    list_constructor: ($) =>
      seq('[', optional(seq(field('argument', $._type), '|', field('argument', $._type))), ']'),

    pair_constructor: ($) =>
      seq('(', field('argument', $._simple_type), ',', field('argument', $._simple_type), ')'),

    // Instantiations. After `->`, inside `bound(...)` and beside `;` they name constructors.

    _inst_choice: ($) => choice($._inst, $.alternatives),

    alternatives: ($) => seq($._inst, repeat1(seq(';', $._inst))),

    _inst: ($) => choice($._simple_inst, $.operator_inst),

    _simple_inst: ($) =>
      choice(
        $.variable,
        $._literal,
        $.named_inst,
        $.closure_inst,
        $.list_inst,
        $.pair_inst,
        $.parenthesized_inst,
      ),

    named_inst: ($) => applied($._path, $._inst_choice),

    operator_inst: ($) =>
      choice(
        applied($._symbol, $._inst_choice),
        infix($._simple_inst, $._infix_operator, $._simple_inst),
        seq(field('name', alias($._sign, $.operator)), field('argument', $._simple_inst)),
      ),

    closure_inst: ($) =>
      prec.right(seq(applied(alias('pred', $.atom), $._mode), determinism($))),

    list_inst: ($) => listOf($._inst),

    pair_inst: ($) => seq('(', $._inst, repeat1(seq(',', $._inst)), ')'),

    parenthesized_inst: ($) => seq('(', $._inst_choice, ')'),

    // Modes

    _mode: ($) =>
      choice(
        $.named_mode,
        $.arrow_mode,
        $._bracketed_mode,
        $.closure_inst,
        $.variable,
        $.list_inst,
        $._literal,
      ),

    _bracketed_mode: ($) => choice($.parenthesized_mode, $.parenthesized_inst),

    named_mode: ($) => applied($._path, $._inst_choice),

    arrow_mode: ($) => seq(field('call', $._simple_inst), '->', field('success', $._simple_inst)),

    parenthesized_mode: ($) => seq('(', choice($.arrow_mode, $.parenthesized_mode), ')'),

    // Names and literals

    _name: ($) => choice($.atom, $.quoted_atom),

    _path: ($) => choice($._name, $.qualified_name),

    qualified_name: ($) =>
      seq(field('module', $._name), ':', field('name', choice($._name, $._symbol))),

    _symbol: ($) => operator($, $._sign, $._sum, $._product, $._power, '=', $._other),

    _infix_operator: ($) => choice($._symbol, operator($, ...WORD_OPERATORS)),

    _literal: ($) => choice($.integer, $.float, $.character, $.string),

    _sign: (_) => /[-+]/,
    _sum: (_) => token(choice('++', '/\\', '\\/')),
    _product: (_) => token(choice('*', '/', '//', '<<', '>>')),
    _power: (_) => token(choice('**', '^')),
    // Any other run of symbols but a lone full stop or the start of a comment.
    _other: (_) =>
      regex(String.raw`[${SYMBOL}--[./]]${SYMBOL}*|\.${SYMBOL}+|/[${SYMBOL}--[*]]${SYMBOL}*`),

    atom: (_) => word(String.raw`[\p{XID_Start}--\p{Uppercase}]`),

    variable: (_) => word(String.raw`[_[\p{XID_Start}&&\p{Uppercase}]]`),

    quoted_atom: (_) => regex(String.raw`'([^'\\\r\n]|''|${ESCAPE})*'`),

    string: (_) => regex(String.raw`"([^"\\\r\n]|""|${ESCAPE})*"`),

    character: (_) => regex(String.raw`0'([^\\\r\n]|''|${ESCAPE})`),

    integer: (_) => /-?([0-9]+|0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+)/,

    float: (_) => /-?[0-9]+(\.[0-9]+([eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+)/,

    comment: (_) => token(choice(/%[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
