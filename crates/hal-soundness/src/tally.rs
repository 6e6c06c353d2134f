//! Counts of what was generated and what was executed.

use std::fmt;

macro_rules! events {
    ($($name:ident $text:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Event { $($name),* }

        impl Event {
            pub const ALL: &[Event] = &[$(Event::$name),*];

            pub fn text(self) -> &'static str {
                match self { $(Event::$name => $text),* }
            }
        }
    };
}

events! {
    Generated "programs generated",
    Accepted "programs accepted",
    Ran "programs accepted and run",
    RanWithoutAliases "programs run with alias tracking off",
    RanWithAliases "programs run with alias tracking on",
    RanOnlyWithAliases "programs that only alias tracking accepts",
    PredicateDrafted "predicates drafted",
    PredicateIllTyped "predicates dropped for their types",
    PredicateKept "predicates kept",
    ProcedureKept "procedures kept",
    Run "runs",
    Solution "solutions of runs",
    StoppedByError "runs stopped by error/1 or throw/1",
    StoppedAtWarning "runs stopped at a runtime-mode-error",
    StoppedAtLimit "runs stopped at a limit",
    Step "goals run",
    StateChecked "values held against a ti-state",
    Copy "copies",
    Unify "unifications",
    Construct "constructs",
    Deconstruct "deconstructs",
    DeconstructUnbound "deconstructs of an unbound place",
    CertainFailure "goals said not to succeed",
    Reordered "goals run out of written order",
    Init "inits before a goal",
    FinalInit "inits at the end of a branch or clause",
    Call "calls",
    CallSolution "solutions of calls",
    LaterMode "calls in a mode other than the first",
    Implied "implied arguments",
    Polymorphic "polymorphic calls",
    Recursive "directly recursive calls",
    Function "function calls",
    Coercion "coercions",
    Method "method calls",
    ClosureMade "closures made",
    ClosureCaptured "closures made with captured arguments",
    ClosureCalled "closures called",
    Disjunction "disjunctions",
    IfThenElse "if-then-elses",
    Negation "negations",
    Commit "commits",
    Global "reads and writes of globals",
    Delay "delays",
    Woken "delayed goals woken",
    Cyclic "cycles met in terms",
    AliasTracked "clauses run that need alias tracking",
    UnboundInput "unbound parts of inputs",
    AliasedInput "aliased parts of inputs",
    ClosureInput "closures in inputs",
    RuleFired "rules fired",
    SolverCalled "calls of a written solver's init/1 or =",
}

#[derive(Clone, Debug)]
pub struct Tally([u64; Event::ALL.len()]);

impl Default for Tally {
    fn default() -> Self {
        Self([0; Event::ALL.len()])
    }
}

impl Tally {
    pub fn count(&mut self, event: Event) {
        self.count_if(true, event);
    }

    pub fn count_if(&mut self, happened: bool, event: Event) {
        self.0[event as usize] += u64::from(happened);
    }

    pub fn get(&self, event: Event) -> u64 {
        self.0[event as usize]
    }

    pub fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(sum, more)| *sum += more);
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut seen = Event::ALL.iter().filter(|event| self.get(**event) > 0);
        seen.try_for_each(|event| writeln!(f, "{:>12}  {}", self.get(*event), event.text()))
    }
}
