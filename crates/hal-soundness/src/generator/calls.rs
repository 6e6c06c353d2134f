//! Writes calls and closures.

use hal_hir::PredKind;
use hal_ti::{ArgGrammars, Shape, Ti};
use hal_types::{Callee, Class, Definitions, Inst, Mode, PredId, Signature, Ty};

use super::body::{Writer, name};
use super::spelling::apply;
use super::terms::Term;
use super::{chance, pick, substitute};

/// How many callees are looked at before a goal is given up.
const ATTEMPTS: usize = 12;

/// A predicate in one mode, at some types.
struct Use<'w> {
    signature: &'w Signature,
    mode: &'w Mode,
    callee: Callee,
    types: Vec<Ty>,
}

impl<'w, 'a: 'w> Writer<'w, 'a> {
    fn random_callee(&mut self) -> (&'w Signature, PredId) {
        let own = PredId { module: self.defs.module, index: 0 };
        if !self.program.preds.is_empty() && chance(self.rng, 35) {
            return (&pick(self.rng, &self.program.preds).signature, own);
        }
        let pred = *pick(self.rng, &self.world.preds);
        (self.defs.signature(pred), pred)
    }

    /// A random mode of the callee, if its arguments from `first` on can have the types `wanted`.
    fn instantiate(
        &mut self,
        (signature, pred): (&'w Signature, PredId),
        first: usize,
        wanted: &[Ty],
    ) -> Option<Use<'w>> {
        let mut params: Vec<Option<Ty>> = vec![None; signature.type_params.len()];
        fits(&signature.args[first..][..wanted.len()], wanted, &mut params).then_some(())?;
        let params =
            params.into_iter().map(|ty| ty.unwrap_or_else(|| pick(self.rng, &self.types).clone()));
        let type_args: Box<[Ty]> = params.collect();
        let is_met = signature.context.first().is_none_or(|needed| match needed.class {
            Class::Solver => self.can_initialise(&type_args[0]),
            _ => self.has_standard(&type_args[0]),
        });
        is_met.then(|| Use {
            signature,
            mode: pick(self.rng, &signature.modes),
            types: signature.args.iter().map(|ty| substitute(ty, &type_args)).collect(),
            callee: Callee { pred, type_args },
        })
    }

    /// Whether world.hal has an instance of its class at this type.
    fn has_standard(&self, ty: &Ty) -> bool {
        let Ty::Named(id, args) = ty else { return false };
        match self.defs.type_def(*id).name.as_str() {
            "opt" => self.has_standard(&args[0]),
            name => ["hue", "bit"].contains(&name),
        }
    }

    fn declared(&mut self, used: &Use) -> Vec<ArgGrammars> {
        let types = self.grammars.callee_types(&used.callee, used.signature).args;
        let pairs = types.iter().zip(&*used.mode.args);
        pairs.map(|(ty, mode)| self.grammars.arg_grammars(*ty, mode)).collect()
    }

    pub fn call_any(&mut self) {
        let ty = match self.choose(|_, _| true) {
            Some(var) => self.vars[var].ty.clone(),
            None => pick(self.rng, &self.types).clone(),
        };
        self.call_at(&ty, false);
    }

    pub fn call_giving(&mut self, ty: &Ty) {
        self.call_at(ty, true);
    }

    /// Calls something that has an argument of this type.
    fn call_at(&mut self, ty: &Ty, is_output: bool) {
        for _ in 0..ATTEMPTS {
            let callee = self.random_callee();
            let place = self.rng.usize(..callee.0.args.len());
            if let Some(used) = self.instantiate(callee, place, std::slice::from_ref(ty))
                && (!is_output || used.mode.args[place].call == Inst::New)
                && self.call(&used, None).is_some()
            {
                return;
            }
        }
    }

    /// At times calls the predicate itself, on a part of the argument that was just taken apart.
    pub fn recurse_on_part(&mut self, arg: usize) {
        let (signature, ty) = (self.signature, &self.signature.args[arg]);
        let part = (signature.args.len()..self.vars.len()).find(|var| self.vars[*var].ty == *ty);
        if let Some(part) = part.filter(|_| chance(self.rng, 75)) {
            let pred = PredId { module: self.defs.module, index: 0 };
            let type_args = (0..signature.type_params.len() as u32).map(Ty::Param).collect();
            let (callee, types) = (Callee { pred, type_args }, signature.args.to_vec());
            self.call(
                &Use { signature, mode: &signature.modes[0], callee, types },
                Some((arg, part)),
            );
        }
    }

    fn call(&mut self, used: &Use, given: Option<(usize, usize)>) -> Option<()> {
        let declared = self.declared(used);
        let mut args = self.arguments(&used.types, &declared)?;
        if let Some((place, var)) = given {
            args[place] = (name(var), self.vars[var].ti);
        }
        let inputs: Vec<Ti> = args.iter().map(|(_, ti)| *ti).collect();
        let mut successes: Vec<Ti> = declared.iter().map(|arg| arg.success).collect();
        let types = self.grammars.callee_types(&used.callee, used.signature);
        self.grammars.refine_successes(
            used.signature,
            &types,
            &used.mode.args,
            &inputs,
            &mut successes,
        );
        let mut texts = self.finish_arguments(&used.types, args, &successes);
        match (used.signature.kind == PredKind::Function).then(|| texts.pop()).flatten() {
            Some(result) => self.equate(result, apply(&used.signature.name, &texts)),
            None => self.emit(apply(&used.signature.name, &texts)),
        }
        Some(())
    }

    /// An output is left empty, unless it is to be an implied argument.
    fn arguments(&mut self, types: &[Ty], modes: &[ArgGrammars]) -> Option<Vec<Term>> {
        let args = types.iter().zip(modes).map(|(ty, mode)| {
            if mode.call != Ti::NEW {
                return self.obtain(ty, mode.call, 2);
            }
            let old = self.grammar(ty, &Inst::Old);
            let is_implied = chance(self.rng, 15) && !matches!(ty, Ty::Closure(_));
            let implied = is_implied.then(|| self.obtain(ty, old, 1)).flatten();
            Some(implied.unwrap_or((String::new(), Ti::NEW)))
        });
        args.collect()
    }

    fn finish_arguments(&mut self, types: &[Ty], args: Vec<Term>, successes: &[Ti]) -> Vec<String> {
        let texts = args.into_iter().zip(types).zip(successes).map(|(((text, _), ty), success)| {
            let text = if text.is_empty() { name(self.output(ty)) } else { text };
            if let Some(var) = text.strip_prefix('V').and_then(|number| number.parse().ok()) {
                self.narrow(var, *success);
            }
            text
        });
        texts.collect()
    }

    pub fn call_closure(&mut self) {
        let is_callable = |grammars: &mut hal_ti::Grammars, var: &super::body::Variable| {
            matches!(grammars.shape(var.ti), Shape::Closure(_))
        };
        if self.choose(is_callable).is_none() {
            let part = pick(self.rng, &self.types).clone();
            let ty = Ty::Closure(vec![part; self.rng.usize(1..3)].into());
            let any = self.grammar(&ty, &Inst::Ground);
            if let Some((text, ti)) = self.closure(&ty, any, 2) {
                let var = self.declare(&ty, ti);
                self.equate(name(var), text);
            }
        }
        let Some(var) = self.choose(is_callable) else { return };
        let (Ty::Closure(types), Shape::Closure(mode)) =
            (self.vars[var].ty.clone(), self.grammars.shape(self.vars[var].ti))
        else {
            return;
        };
        let modes = self.grammars.closure_args(mode).to_vec();
        if let Some(args) = self.arguments(&types, &modes) {
            let successes: Vec<Ti> = modes.iter().map(|arg| arg.success).collect();
            let texts = self.finish_arguments(&types, args, &successes);
            self.emit(format!("call({}, {})", name(var), texts.join(", ")));
        }
    }

    /// A function call, to stand inside a term.
    pub fn function_term(&mut self, ty: &Ty, wanted: Ti, depth: i32) -> Option<Term> {
        (0..3 * ATTEMPTS).find_map(|_| {
            let callee = Some(self.random_callee()).filter(|it| it.0.kind == PredKind::Function)?;
            let last = callee.0.args.len() - 1;
            let used = self.instantiate(callee, last, std::slice::from_ref(ty))?;
            let declared = self.declared(&used);
            let result = declared[last].success;
            self.grammars.is_within(result, wanted).then_some(())?;
            Some((self.applied(&used, &declared[..last], depth - 1)?, result))
        })
    }

    /// The callee with a term for each of `inputs`, its first arguments.
    fn applied(&mut self, used: &Use, inputs: &[ArgGrammars], depth: i32) -> Option<String> {
        inputs.iter().all(|arg| arg.call != Ti::NEW).then_some(())?;
        let args = used.types.iter().zip(inputs);
        let args = args.map(|(ty, mode)| Some(self.obtain(ty, mode.call, depth)?.0));
        Some(apply(&used.signature.name, &args.collect::<Option<Vec<String>>>()?))
    }

    pub fn closure(&mut self, ty: &Ty, wanted: Ti, depth: i32) -> Option<Term> {
        let Ty::Closure(types) = ty else { return None };
        let (own, is_careless) = (self.grammars.own_type(ty), chance(self.rng, 4));
        (0..3 * ATTEMPTS).find_map(|_| {
            let callee =
                Some(self.random_callee()).filter(|it| it.0.kind == PredKind::Predicate)?;
            let captured = callee.0.args.len().checked_sub(types.len())?;
            let used = self.instantiate(callee, captured, types)?;
            // Capturing a closure could go on for ever.
            (depth > 0 || captured == 0).then_some(())?;
            let declared = self.declared(&used);
            let ti = self.grammars.closure(own, &declared[captured..], used.mode.determinism);
            (is_careless || self.grammars.is_within(ti, wanted)).then_some(())?;
            Some((self.applied(&used, &declared[..captured], depth - 2)?, ti))
        })
    }
}

fn fits(patterns: &[Ty], types: &[Ty], params: &mut [Option<Ty>]) -> bool {
    patterns.len() == types.len()
        && patterns.iter().zip(types).all(|pair| match pair {
            (Ty::Param(index), ty) => {
                params[*index as usize].get_or_insert_with(|| ty.clone()) == ty
            }
            (Ty::Named(a, patterns), Ty::Named(b, types)) => {
                a == b && fits(patterns, types, params)
            }
            (Ty::Closure(patterns), Ty::Closure(types)) => fits(patterns, types, params),
            (pattern, ty) => pattern == ty,
        })
}
