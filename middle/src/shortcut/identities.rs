//! A call that would only copy a list, such as `xs ++ []` or `map id xs`, gives the list itself.

use crate::analysis::Flow;
use crate::object::*;

pub fn drop_copying(program: &mut Program, flow: &Flow) {
    let reachable = program.reachable();
    let mut copiers = vec![None; program.functions.len()];
    for &id in &reachable {
        // Copying would narrow a variable, or wait for it.
        copiers[id.index()] =
            Copier::of(program, id).filter(|it| !flow.of_parts(id, it.copied).contains(Effects::FREE));
    }
    for id in reachable {
        program[id].body.rewrite(&mut |expr| {
            if let Expr::Call(callee, arguments) = expr
                && let Some(Copier { copied, ends }) = &copiers[callee.index()]
                && ends.iter().all(|(parameter, con)| arguments[parameter.index()] == Atom::Constant(*con))
            {
                *expr = Expr::Atom(arguments[copied.index()]);
            }
        });
    }
}

#[derive(Clone)]
struct Copier {
    copied: Var,
    /// The parameters that it puts in place of a constructor without fields.
    ends: Vec<(Var, ConId)>,
}

impl Copier {
    fn of(program: &Program, id: FunId) -> Option<Copier> {
        let function = &program[id];
        let Expr::Case(case) = &function.body else { return None };
        (case.others.is_none() && !case.is_partial(program)).then_some(())?;
        let mut copier = Copier { copied: case.inductive, ends: Vec::new() };
        for arm in &case.arms {
            let Label::Constructor(con) = arm.label else { return None };
            match arm.body {
                Expr::Atom(atom) if atom == Atom::Var(copier.copied) || atom == Atom::Constant(con) => {}
                Expr::Atom(Atom::Var(end)) if arm.fields.is_empty() => copier.ends.push((end, con)),
                _ => copier.rebuilds(function, id, con, arm).then_some(())?,
            }
        }
        Some(copier)
    }

    /// Whether the arm builds its constructor again, of its fields and of the function's own calls on them.
    fn rebuilds(&self, function: &Function, id: FunId, con: ConId, arm: &Arm) -> bool {
        let (mut body, mut copies) = (&arm.body, Vec::new());
        while let Expr::Let(copy, Node::Thunk(thunk), rest) = body {
            let Expr::Call(callee, arguments) = &*thunk.body else { return false };
            let is_kept = |it: Var| it == self.copied || arguments[it.index()] == Atom::Var(it);
            if *callee != id || !function.parameters().all(is_kept) {
                return false;
            }
            copies.push((Atom::Var(*copy), arguments[self.copied.index()]));
            body = rest;
        }
        let Expr::Let(node, Node::Constructor(built, fields), rest) = body else { return false };
        let original = |field: &Atom| copies.iter().find(|(copy, _)| copy == field).map_or(*field, |it| it.1);
        *built == con
            && **rest == Expr::var(*node)
            && fields.iter().map(original).eq(arm.fields.iter().map(|it| Atom::Var(*it)))
    }
}
