//! Makes every thunk a call, by giving any other body a function of its own; and tells what such a
//! function is good for.

use crate::object::*;
use rustc_hash::FxHashMap;

pub fn lift(program: &mut Program) {
    let mut lifted: FxHashMap<(usize, Expr), FunId> = FxHashMap::default();
    for id in program.reachable() {
        let (name, site) = (format!("{}.thunk", program[id].name), program[id].site);
        let mut body = program[id].body.take();
        body.rewrite(&mut |expr| {
            expr.nodes_mut(|node| {
                let Node::Thunk(Thunk { body, .. }) = node else { return };
                if matches!(**body, Expr::Call(..)) {
                    return;
                }
                let (free, variables) = body.close();
                let function =
                    *lifted.entry((free.len(), body.take())).or_insert_with_key(|(arity, body)| {
                        program.add(Function {
                            is_part: false,
                            is_copy: false,
                            site,
                            name: name.as_str().into(),
                            arity: *arity,
                            variables,
                            body: body.clone(),
                        })
                    });
                // Code that several functions share is none of theirs, unless all are the library's.
                let sites = [program[function].site, site];
                if sites[0] != site && sites.into_iter().flatten().any(|site| program.is_users(site)) {
                    program[function].site = None;
                }
                **body = Expr::Call(function, free);
            })
        });
        program[id].body = body;
    }
}

/// The field that the function selects from its one argument, if that is all it does.
pub fn selected_field(program: &Program, function: &Function) -> Option<usize> {
    let Expr::Case(case) = function.body.past_steps() else { return None };
    let [Arm { label: Label::Constructor(con), fields, body }] = &case.arms[..] else { return None };
    let Expr::Atom(Atom::Var(selected)) = body.past_steps() else { return None };
    fields
        .iter()
        .position(|field| field == selected)
        .filter(|_| function.arity == 1 && program.siblings(*con).len() == 1)
}
