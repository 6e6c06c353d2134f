//! Writes random well-typed programs at the edge of what the checker accepts.
//!
//! A draft is written goal by goal in an order that can run, with a few goals that cannot, and is
//! then shuffled. The checker itself is asked for the modes: each predicate is declared with the
//! tightest outputs and determinism that it is granted, and dropped if it is granted none.

mod body;
mod calls;
mod draft;
mod overlay;
mod spelling;
mod terms;
mod tighten;
mod world;

pub use draft::Program;
pub(crate) use spelling::apply;
pub use spelling::rename_variables;
pub use world::World;

/// True `percent` times in a hundred.
fn chance(rng: &mut fastrand::Rng, percent: u32) -> bool {
    rng.u32(..100) < percent
}

fn pick<'i, T>(rng: &mut fastrand::Rng, items: &'i [T]) -> &'i T {
    &items[rng.usize(..items.len())]
}

fn substitute(ty: &hal_types::Ty, params: &[hal_types::Ty]) -> hal_types::Ty {
    use hal_types::Ty;
    let all = |args: &[Ty]| args.iter().map(|arg| substitute(arg, params)).collect();
    match ty {
        Ty::Param(index) => params[*index as usize].clone(),
        Ty::Named(id, args) => Ty::Named(*id, all(args)),
        Ty::Closure(args) => Ty::Closure(all(args)),
        Ty::Primitive(_) | Ty::Error => ty.clone(),
    }
}
