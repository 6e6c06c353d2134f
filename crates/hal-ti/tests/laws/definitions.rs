//! Three types, and random instantiations of them that refer to each other.

use fastrand::Rng;
use hal_hir::{FunctorName, Literal};
use hal_types::{
    Alternative, Constructor, Definitions, Inst, InstDef, InstId, ModuleId, PredId, Primitive,
    Signature, Solver, SolverView, Ty, TypeDef, TypeId,
};

pub const MODULE: ModuleId = ModuleId(0);
const INSTS_PER_TYPE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Plain,
    Solver,
    Int,
}

impl Sort {
    pub const ALL: [Self; 3] = [Self::Plain, Self::Solver, Self::Int];

    /// The last integer is in no instantiation, and so stands for all the others.
    pub fn functors(self) -> &'static [(&'static str, &'static [Sort])] {
        use Sort::{Int, Plain, Solver};
        match self {
            Plain => &[("a", &[]), ("n", &[Int]), ("f", &[Plain]), ("g", &[Solver, Plain])],
            Solver => &[("c", &[]), ("h", &[Solver]), ("k", &[Plain])],
            Int => &[("0", &[]), ("1", &[]), ("2", &[])],
        }
    }

    pub fn ty(self) -> Ty {
        match self {
            Self::Int => Ty::Primitive(Primitive::Int),
            _ => Ty::Named(TypeId { module: MODULE, index: self as u32 }, [].into()),
        }
    }

    pub fn functor_name(self, index: usize) -> FunctorName {
        match self {
            Self::Int => FunctorName::Literal(Literal::Int(index as i64)),
            _ => FunctorName::Atom(self.functors()[index].0.into()),
        }
    }

    pub fn random_inst(self, rng: &mut Rng) -> Inst {
        match rng.usize(..10) {
            0 => Inst::Ground,
            1 => Inst::Old,
            _ => {
                let index = self as usize * INSTS_PER_TYPE + rng.usize(..INSTS_PER_TYPE);
                Inst::Named(InstId { module: MODULE, index: index as u32 }, [].into())
            }
        }
    }

    fn definition(self) -> TypeDef {
        let constructors = self.functors().iter().map(|(name, args)| Constructor {
            name: (*name).into(),
            args: args.iter().map(|arg| arg.ty()).collect(),
        });
        TypeDef {
            name: format!("{self:?}").into(),
            params: [].into(),
            constructors: constructors.collect(),
            is_abstract: false,
            solver: (self == Self::Solver)
                .then_some(Solver::Herbrand { prolog: false, delay: false }),
        }
    }

    fn random_definition(self, rng: &mut Rng) -> InstDef {
        let listed = self.functors().len() - usize::from(self == Self::Int);
        let mut alternatives = Vec::new();
        for (index, (_, args)) in self.functors()[..listed].iter().enumerate() {
            if rng.u8(..10) < 6 {
                let args = args.iter().map(|arg| arg.random_inst(rng)).collect();
                alternatives.push(Alternative { functor: self.functor_name(index), args });
            }
        }
        rng.shuffle(&mut alternatives);
        InstDef { name: "i".into(), params: [].into(), body: Inst::Bound(alternatives.into()) }
    }
}

pub struct RandomDefinitions {
    types: [TypeDef; 2],
    insts: Vec<InstDef>,
    view: SolverView,
}

impl RandomDefinitions {
    pub fn new(rng: &mut Rng) -> Self {
        let sorts = Sort::ALL.into_iter().flat_map(|sort| [sort; INSTS_PER_TYPE]);
        Self {
            types: [Sort::Plain, Sort::Solver].map(Sort::definition),
            insts: sorts.map(|sort| sort.random_definition(rng)).collect(),
            view: SolverView::default(),
        }
    }
}

impl Definitions for RandomDefinitions {
    fn type_def(&self, id: TypeId) -> &TypeDef {
        &self.types[id.index as usize]
    }

    fn inst_def(&self, id: InstId) -> &InstDef {
        &self.insts[id.index as usize]
    }

    fn signature(&self, _: PredId) -> &Signature {
        unreachable!("there are no predicates")
    }

    fn solver_view(&self, _: ModuleId) -> &SolverView {
        &self.view
    }
}
