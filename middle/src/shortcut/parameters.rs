//! Drops the parameters that need not be passed: those that are the same constant in every call, and those that
//! a function only hands on to itself.

use crate::object::*;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq)]
enum Given {
    Nothing,
    Always(Atom),
    Various,
}

pub fn drop_needless(program: &mut Program) {
    let reachable = program.reachable();
    let given = arguments_given(program, &reachable);
    let mut kept: Vec<Vec<bool>> = vec![Vec::new(); program.functions.len()];
    for &id in &reachable {
        let Some(given) = &given[id.index()] else { continue };
        let function = &mut program[id];
        let mut uses = function.uses();
        function.body.walk(&mut |expr| {
            if let Expr::Call(callee, arguments) = expr
                && *callee == id
            {
                let handed_on =
                    (0..arguments.len()).filter(|at| arguments[*at] == Atom::Var(Var(*at as u32)));
                handed_on.for_each(|at| uses[at] -= 1);
            }
        });
        let values: Vec<Option<Atom>> = (0..function.arity)
            .map(|at| match given[at] {
                Given::Always(constant) => Some(constant),
                _ => (uses[at] == 0).then_some(Atom::Int(0)),
            })
            .collect();
        kept[id.index()] = values.iter().map(Option::is_none).collect();
        bind_parameters(function, &values);
    }
    for id in reachable {
        program[id].body.rewrite(&mut |expr| {
            if let Expr::Call(callee, arguments) = expr {
                let mut kept = kept[callee.index()].iter();
                arguments.retain(|_| kept.next() != Some(&false));
            }
        });
    }
}

/// What each function is given for each parameter; nothing for one that closures may call with anything.
fn arguments_given(program: &Program, reachable: &[FunId]) -> Vec<Option<Vec<Given>>> {
    let mut given: Vec<_> =
        program.functions.iter().map(|function| Some(vec![Given::Nothing; function.arity])).collect();
    let mut statics = FxHashSet::default();
    for id in reachable {
        program.held(&program[*id].body, &mut statics, &mut |function| given[function.index()] = None);
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for id in reachable.iter().rev() {
            program[*id].body.walk(&mut |expr| {
                let Expr::Call(callee, arguments) = expr else { return };
                for (position, argument) in arguments.iter().enumerate() {
                    let found = match (argument, &given[id.index()]) {
                        (Atom::Var(var), Some(own)) if var.index() < own.len() => own[var.index()],
                        (Atom::Var(_), _) => Given::Various,
                        (constant, _) => Given::Always(*constant),
                    };
                    let Some(theirs) = &mut given[callee.index()] else { return };
                    let joined = match (theirs[position], found) {
                        (Given::Nothing, only) | (only, Given::Nothing) => only,
                        (before, _) => {
                            if before == found {
                                before
                            } else {
                                Given::Various
                            }
                        }
                    };
                    changed |= std::mem::replace(&mut theirs[position], joined) != joined;
                }
            });
        }
    }
    given
}

/// The parameters that have a value become local names for it.
fn bind_parameters(function: &mut Function, values: &[Option<Atom>]) {
    let (mut numbers, mut nodes) = (Vec::new(), Vec::new());
    for value in values {
        numbers.push(match value {
            None => Var((numbers.len() - nodes.len()) as u32),
            Some(value) => {
                nodes.push((function.fresh(), Node::thunk(Expr::Atom(*value))));
                nodes[nodes.len() - 1].0
            }
        });
    }
    function.arity -= nodes.len();
    function.body.rename(&mut |var| numbers.get(var.index()).copied().unwrap_or(var));
    function.body = super::with_nodes(nodes, function.body.take());
}
