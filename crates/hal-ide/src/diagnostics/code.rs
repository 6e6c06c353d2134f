//! Every diagnostic code, declared once.

use super::Severity;

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }

            /// The code's page, in Markdown.
            pub fn explanation(self) -> &'static str {
                match self {
                    $(Code::$variant => include_str!(concat!("../../explanations/", $name, ".md")),)*
                }
            }

            /// The usual severity; one diagnostic may be milder.
            pub fn severity(self) -> Severity {
                match self {
                    $(Code::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    Syntax "syntax" Error,
    Undefined "undefined" Error,
    Duplicate "duplicate" Error,
    TypeMismatch "type-mismatch" Error,
    AmbiguousType "ambiguous-type" Error,
    BadDeclaration "bad-declaration" Error,
    MissingMode "missing-mode" Error,
    Unschedulable "unschedulable" Error,
    BranchMismatch "branch-mismatch" Error,
    WeakOutput "weak-output" Error,
    Limit "limit" Error,
    Unreadable "unreadable" Error,
    Internal "internal" Error,
    RuntimeModeError "runtime-mode-error" Warning,
    Determinism "determinism" Warning,
    Singleton "singleton" Warning,
    DuplicateMode "duplicate-mode" Warning,
    ConditionBinds "condition-binds" Warning,
    EmptyInstantiation "empty-instantiation" Warning,
    Unchecked "unchecked" Info,
    Unreachable "unreachable" Hint,
}

impl Code {
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.name() == name)
    }

    /// The first paragraph of the explanation, on one line.
    pub fn summary(self) -> String {
        self.explanation().lines().take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// Editors fade the text instead of underlining it.
    pub fn dims(self) -> bool {
        self == Self::Unreachable
    }
}
