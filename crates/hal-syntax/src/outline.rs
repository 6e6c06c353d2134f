//! A tree's named nodes in one array, read off in a single pass of a cursor.
//!
//! Lowering looks at each node several times, which is slow through tree-sitter's own interface.

use std::sync::LazyLock;

use text_size::{TextRange, TextSize};
use tree_sitter::{Language, Tree};

use crate::lexer::is_space;

/// Declares an enum and the grammar's name for each variant. `Other` stands for the rest.
macro_rules! grammar_names {
    ($name:ident { $($variant:ident = $text:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $name { Other, $($variant,)* }

        impl $name {
            fn named(text: Option<&str>) -> Self {
                match text {
                    $(Some($text) => Self::$variant,)*
                    _ => Self::Other,
                }
            }
        }
    };
}

grammar_names!(Kind {
    Alternatives = "alternatives",
    ArrowMode = "arrow_mode",
    Assignment = "assignment",
    Atom = "atom",
    BinaryOperation = "binary_operation",
    Character = "character",
    ClassDeclaration = "class_declaration",
    Clause = "clause",
    ClosureInst = "closure_inst",
    CoerceDeclaration = "coerce_declaration",
    Comment = "comment",
    Comparison = "comparison",
    Compound = "compound",
    Conjunction = "conjunction",
    ConstraintDeclaration = "constraint_declaration",
    ConstraintRule = "constraint_rule",
    Constructors = "constructors",
    Delay = "delay",
    Disjunction = "disjunction",
    Equation = "equation",
    Float = "float",
    FuncDeclaration = "func_declaration",
    FuncMethod = "func_method",
    FunctionRule = "function_rule",
    Global = "global",
    GlobalDeclaration = "global_declaration",
    HerbrandDeclaration = "herbrand_declaration",
    IfThenElse = "if_then_else",
    ImportDeclaration = "import_declaration",
    InstDefinition = "inst_definition",
    InstanceDeclaration = "instance_declaration",
    Integer = "integer",
    List = "list",
    ListConstructor = "list_constructor",
    ListInst = "list_inst",
    MethodMode = "method_mode",
    ModeDeclaration = "mode_declaration",
    ModeDefinition = "mode_definition",
    ModeSelection = "mode_selection",
    ModedType = "moded_type",
    ModuleDeclaration = "module_declaration",
    NamedInst = "named_inst",
    NamedMode = "named_mode",
    Negation = "negation",
    Operator = "operator",
    OperatorInst = "operator_inst",
    PairConstructor = "pair_constructor",
    PairInst = "pair_inst",
    Parenthesized = "parenthesized",
    ParenthesizedInst = "parenthesized_inst",
    ParenthesizedMode = "parenthesized_mode",
    ParenthesizedType = "parenthesized_type",
    PredDeclaration = "pred_declaration",
    QualifiedName = "qualified_name",
    Query = "query",
    QuotedAtom = "quoted_atom",
    ReinstDeclaration = "reinst_declaration",
    String = "string",
    TrustDet = "trust_det",
    TypeDefinition = "type_definition",
    UnaryOperation = "unary_operation",
    Variable = "variable",
});

grammar_names!(Field {
    Argument = "argument",
    Arity = "arity",
    Body = "body",
    Call = "call",
    Condition = "condition",
    Context = "context",
    Deriving = "deriving",
    Determinism = "determinism",
    Else = "else",
    Guard = "guard",
    Head = "head",
    Inst = "inst",
    Kept = "kept",
    Label = "label",
    Mode = "mode",
    Module = "module",
    Name = "name",
    Removed = "removed",
    Result = "result",
    Storage = "storage",
    Success = "success",
    Tail = "tail",
    Then = "then",
    Type = "type",
    Value = "value",
    Visibility = "visibility",
});

pub(crate) static LANGUAGE: LazyLock<Language> = LazyLock::new(|| tree_sitter_hal::LANGUAGE.into());

/// By kind id. Keywords and punctuation have none.
static KINDS: LazyLock<Vec<Option<Kind>>> = LazyLock::new(|| {
    let kind_of = |id| {
        let kind = Kind::named(LANGUAGE.node_kind_for_id(id));
        LANGUAGE.node_kind_is_named(id).then_some(kind)
    };
    (0..LANGUAGE.node_kind_count() as u16).map(kind_of).collect()
});

static FIELDS: LazyLock<Vec<Field>> = LazyLock::new(|| {
    (0..=LANGUAGE.field_count() as u16)
        .map(|id| Field::named(LANGUAGE.field_name_for_id(id)))
        .collect()
});

#[derive(Clone, Copy, Debug)]
struct Cell {
    kind: Kind,
    field: Field,
    range: TextRange,
    depth: u32,
    /// This node and all below it, which follow it in the array.
    size: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Outline {
    cells: Vec<Cell>,
    open: Vec<Open>,
}

/// A node whose children are being read.
#[derive(Debug)]
struct Open {
    cell: usize,
    /// Its named children, comments too, that are still to come. Moving the cursor is dear, so it
    /// goes no further than the last of them.
    unread: usize,
}

impl Outline {
    pub fn of(tree: &Tree, text: &str) -> Self {
        let mut outline = Self::default();
        outline.read(tree, text);
        Self { cells: outline.cells, open: Vec::new() }
    }

    /// Replaces the contents with those of `other`, each offset `moved`, and gives the root.
    pub fn copy(&mut self, other: &Self, moved: impl Fn(TextSize) -> TextSize) -> Node<'_> {
        self.cells.clear();
        self.cells.extend(other.cells.iter().map(|cell| {
            let range = TextRange::new(moved(cell.range.start()), moved(cell.range.end()));
            Cell { range, ..*cell }
        }));
        Node(&self.cells)
    }

    /// Replaces the contents with `tree`, which has no error, and gives the root.
    pub fn read(&mut self, tree: &Tree, text: &str) -> Node<'_> {
        let (kinds, fields) = (KINDS.as_slice(), FIELDS.as_slice());
        self.cells.clear();
        self.open.clear();
        let mut cursor = tree.walk();
        loop {
            let node = cursor.node();
            let kind = kinds.get(usize::from(node.kind_id())).copied().flatten();
            if let (Some(_), Some(parent)) = (kind, self.open.last_mut()) {
                parent.unread -= 1;
            }
            if let Some(kind) = kind.filter(|kind| *kind != Kind::Comment) {
                let (start, mut end) = (node.start_byte(), node.end_byte());
                if kind == Kind::Atom {
                    // A bare `not` has taken in the space after it.
                    end = text[..end].trim_end_matches(is_space).len();
                }
                self.cells.push(Cell {
                    kind,
                    field: fields[cursor.field_id().map_or(0, |id| usize::from(id.get()))],
                    range: TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)),
                    depth: self.open.len() as u32,
                    size: 1,
                });
                let is_leaf = matches!(kind, Kind::Atom | Kind::Variable);
                let unread = if is_leaf { 0 } else { node.named_child_count() };
                if unread > 0 && cursor.goto_first_child() {
                    self.open.push(Open { cell: self.cells.len() - 1, unread });
                    continue;
                }
            }
            while let Some(Open { cell, .. }) =
                self.open.pop_if(|parent| parent.unread == 0 || !cursor.goto_next_sibling())
            {
                cursor.goto_parent();
                self.cells[cell].size = (self.cells.len() - cell) as u32;
            }
            if self.open.is_empty() {
                return Node(&self.cells);
            }
        }
    }
}

/// A node with all that lies below it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node<'a>(&'a [Cell]);

impl<'a> Node<'a> {
    pub fn kind(self) -> Kind {
        self.0[0].kind
    }

    pub fn field(self) -> Field {
        self.0[0].field
    }

    pub fn range(self) -> TextRange {
        self.0[0].range
    }

    pub fn size(self) -> usize {
        self.0.len()
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> + Clone {
        let mut rest = &self.0[1..];
        std::iter::from_fn(move || {
            let child;
            (child, rest) = rest.split_at(rest.first()?.size as usize);
            Some(Node(child))
        })
    }

    pub fn all(self, field: Field) -> impl Iterator<Item = Node<'a>> + Clone {
        self.children().filter(move |child| child.field() == field)
    }

    pub fn get(self, field: Field) -> Option<Node<'a>> {
        self.all(field).next()
    }

    /// The first node that lies deeper than `depth`.
    pub fn first_below(self, depth: usize) -> Option<Node<'a>> {
        let index = self.0.iter().position(|cell| cell.depth as usize > depth)?;
        Some(Node(&self.0[index..][..self.0[index].size as usize]))
    }

    /// What brackets enclose, or the node itself.
    pub fn unbracketed(mut self) -> Node<'a> {
        while let Kind::Parenthesized
        | Kind::ParenthesizedInst
        | Kind::ParenthesizedMode
        | Kind::ParenthesizedType = self.kind()
            && let Some(inner) = self.children().next()
        {
            self = inner;
        }
        self
    }
}
