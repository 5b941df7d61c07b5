//! Which types have the automatic `Data` instance: those whose values can hold no function.
//!
//! Only the contexts are found here. The methods are made when the goal is lowered, if it reaches them.

use super::store::{Ty, View};
use super::{Checker, until_stable};
use crate::diagnostic::Diagnostic;
use crate::resolved::{TypeDefinition, TypeId};

impl Checker<'_> {
    /// Starts from instances without a context, and adds what the constructors need until nothing changes.
    pub(super) fn infer_data_contexts(&mut self, group: &[TypeId]) {
        for &id in group {
            let parameters = self.program[id].parameters.len();
            self.declarations.data_contexts[id.index()] =
                self.may_be_data(id).then(|| vec![false; parameters]);
        }
        until_stable(group.to_vec(), |id| {
            let context =
                self.declarations.data_contexts[id.index()].as_ref().and_then(|_| self.data_context(id));
            let old = std::mem::replace(&mut self.declarations.data_contexts[id.index()], context);
            old != self.declarations.data_contexts[id.index()]
        });
        for &id in group {
            let declaration = &self.program[id];
            let asked = declaration.deriving.iter().find(|(class, _)| Some(*class) == self.standard.data);
            if let (Some(&(_, span)), None) = (asked, &self.declarations.data_contexts[id.index()]) {
                let title = format!("`Data` cannot be derived for `{}`", declaration.name);
                self.report(Diagnostic::error(span, title).note("its values can hold a function"));
            }
        }
    }

    fn may_be_data(&self, id: TypeId) -> bool {
        let (declaration, standard) = (&self.program[id], &self.standard);
        match declaration.definition {
            TypeDefinition::Synonym(_) => false,
            TypeDefinition::External => {
                [standard.int, standard.float, standard.char].contains(&Ty::constructor(id))
            }
            TypeDefinition::Data(_) | TypeDefinition::Newtype(_) => {
                !self.program[declaration.module].extensions.no_data_deriving
                    || declaration.deriving.iter().any(|(class, _)| Some(*class) == standard.data)
            }
        }
    }

    fn data_context(&self, id: TypeId) -> Option<Vec<bool>> {
        self.store.refuel();
        let declaration = &self.program[id];
        let mut needed = Vec::new();
        for constructor in declaration.constructors() {
            for &argument in &self.declarations.arguments[constructor.index()] {
                self.data_needs(argument, &mut needed)?;
            }
        }
        Some(declaration.parameters.iter().map(|&id| needed.contains(&self.store.variable(id))).collect())
    }

    /// Adds the variables that must be `Data` for a type to be, if it can be at all.
    fn data_needs(&self, ty: Ty, needed: &mut Vec<Ty>) -> Option<()> {
        let arguments = self.store.arguments(ty);
        match self.store.head(ty) {
            View::Rigid(variable) if arguments.is_empty() => needed.push(variable),
            View::Constructor(id) => {
                let context = self.declarations.data_contexts[id.index()].as_ref()?;
                for (&argument, _) in arguments.iter().zip(context).filter(|(_, is_needed)| **is_needed) {
                    self.data_needs(argument, needed)?;
                }
            }
            View::Error => {}
            _ => return None,
        }
        Some(())
    }
}
