//! A closure that holds another, only to apply it, becomes a closure of a copy that calls the other directly.
//!
//! So a parser or a continuation that is put together from combinators runs as if it were written out.

use super::Optimiser;
use super::specialise::{Key, Root};
use crate::object::*;
use rustc_hash::FxHashMap;

/// The largest function whose closures get copies of it.
const LARGEST_COMBINATOR: usize = 40;

type Closure = (FunId, Vec<Atom>);

impl Optimiser<'_, '_> {
    /// Tells whether any closure has changed.
    pub fn specialise_closures(&mut self, expr: &mut Expr, known: &mut FxHashMap<Var, Closure>) -> bool {
        let mut changed = false;
        expr.atoms_mut(|atom| {
            let special = self.static_closure(*atom);
            changed |= std::mem::replace(atom, special) != special;
        });
        if let Expr::Let(var, Node::Closure(function, held), _) = expr {
            changed |= self.absorb(function, held, known);
            known.insert(*var, (*function, held.clone()));
        }
        expr.children_mut(|child| changed |= self.specialise_closures(child, known));
        changed
    }

    fn static_closure(&mut self, atom: Atom) -> Atom {
        let Atom::Static(id) = atom else { return atom };
        let Static::Closure(function, held) = &self.program.statics[id] else { return atom };
        let (mut function, mut held) = (*function, held.clone());
        held.iter_mut().for_each(|inner| *inner = self.static_closure(*inner));
        self.absorb(&mut function, &mut held, &FxHashMap::default());
        self.program.statics.intern(Static::Closure(function, held))
    }

    /// Takes in each of the held closures that the function applies.
    fn absorb(
        &mut self,
        function: &mut FunId,
        held: &mut Vec<Atom>,
        known: &FxHashMap<Var, Closure>,
    ) -> bool {
        let before = *function;
        for position in (0..held.len()).rev() {
            let (root, below) = match held[position] {
                Atom::Static(id) if matches!(self.program.statics[id], Static::Closure(..)) => {
                    (Root::Constant(id), &[][..])
                }
                Atom::Var(var) if let Some((inner, below)) = known.get(&var) => {
                    (Root::Closure(*inner, below.len()), &below[..])
                }
                _ => continue,
            };
            self.finish(*function);
            let usage = self.usage(*function, position);
            if usage.applied
                && !usage.replaced
                && self.info(*function).size <= LARGEST_COMBINATOR
                && let Some(special) = self.specialisation(Key::Argument(*function, position, root))
            {
                *function = special;
                held.splice(position..=position, below.iter().copied());
            }
        }
        *function != before
    }
}
