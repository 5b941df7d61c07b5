//! The types and classes of the library that the typing rules themselves speak of.

use super::Checker;
use super::store::{Store, Ty};
use crate::resolved::{ClassId, Program};

/// A class is absent if the library does not define it.
pub struct Standard {
    pub int: Ty,
    pub float: Ty,
    pub char: Ty,
    pub bool: Ty,
    pub string: Ty,
    pub io: Ty,
    pub data: Option<ClassId>,
    pub eq: Option<ClassId>,
    pub num: Option<ClassId>,
    pub fractional: Option<ClassId>,
    pub monad: Option<ClassId>,
    pub monad_fail: Option<ClassId>,
}

impl Standard {
    pub fn new(program: &Program, store: &mut Store) -> Standard {
        let find = |name: &str| program.known.types.get(name).map(|&id| Ty::constructor(id));
        let ty = |name| find(name).unwrap_or(Ty::ERROR);
        let class = |name: &str| program.known.classes.get(name).copied();
        let characters = store.list(ty("Char"));
        Standard {
            int: ty("Int"),
            float: ty("Float"),
            char: ty("Char"),
            bool: ty("Bool"),
            string: find("String").map_or(characters, |string| store.synonym(string, characters)),
            io: ty("IO"),
            data: class("Data"),
            eq: class("Eq"),
            num: class("Num"),
            fractional: class("Fractional"),
            monad: class("Monad"),
            monad_fail: class("MonadFail"),
        }
    }
}

impl Checker<'_> {
    /// A standard class, unless the current module comes before it, as those under the Prelude do.
    pub(super) fn available(&self, class: Option<ClassId>) -> Option<ClassId> {
        class.filter(|&class| self.program[class].module <= self.module)
    }
}
