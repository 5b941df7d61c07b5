//! A join point that starts by branching on a parameter becomes one for each arm. A jump with a known constructor then
//! goes straight to its arm, and the constructor is not built. Monads with failure leave many such jumps.

use crate::object::*;
use rustc_hash::FxHashMap;

/// A branch with more arms than this stays whole.
const MOST_ARMS: usize = 8;

/// Where the jumps to a join point go whose argument at this position is known.
struct Split {
    position: usize,
    targets: Vec<Target>,
}

/// The join point for an arm, or for all others. It takes these of the arguments and then of the fields.
struct Target {
    of: Option<Label>,
    label: Var,
    taken: Vec<usize>,
}

struct Splitter<'s> {
    function: &'s mut Function,
    statics: &'s Statics,
    constructors: FxHashMap<Var, (ConId, Vec<Atom>)>,
    /// The arguments of the jumps to each label.
    jumps: FxHashMap<Var, Vec<Vec<Atom>>>,
    splits: FxHashMap<Var, Split>,
}

pub fn split(function: &mut Function, statics: &Statics) {
    let mut body = function.body.take();
    let (constructors, jumps, splits) = Default::default();
    let mut splitter = Splitter { function, statics, constructors, jumps, splits };
    body.walk(&mut |expr| {
        if let Expr::Jump(label, arguments) = expr {
            splitter.jumps.entry(*label).or_default().push(arguments.clone());
        }
    });
    if !splitter.jumps.is_empty() {
        splitter.note_constructors(&body);
        splitter.visit(&mut body);
    }
    function.body = body;
}

/// The position of the parameter that the join point branches on first. Inner join points may come before, if they
/// could as well stand outside.
fn inspected(join: &Join) -> Option<usize> {
    let (mut body, mut inner) = (&join.body, Vec::new());
    while let Expr::Join(next) = body {
        inner.push(&next.body);
        body = &next.scope;
    }
    let Expr::Case(case) = body else { return None };
    let position = join.parameters.iter().position(|parameter| *parameter == case.inductive)?;
    let stands_apart = |body: &&Expr| !join.parameters.iter().any(|parameter| body.mentions(*parameter));
    (case.arms.len() <= MOST_ARMS && inner.iter().all(stands_apart)).then_some(position)
}

impl Splitter<'_> {
    /// It must be done again wherever their fields are renamed.
    fn note_constructors(&mut self, expr: &Expr) {
        expr.walk(&mut |expr| {
            if let Expr::Let(var, Node::Constructor(con, fields), _) = expr {
                self.constructors.insert(*var, (*con, fields.clone()));
            }
        });
    }

    fn known(&self, atom: Atom) -> Option<(ConId, &[Atom])> {
        match atom {
            Atom::Constant(con) => Some((con, &[])),
            Atom::Var(var) => self.constructors.get(&var).map(|(con, fields)| (*con, &fields[..])),
            Atom::Static(id) if let Static::Constructor(con, fields) = &self.statics[id] => {
                Some((*con, fields))
            }
            _ => None,
        }
    }

    fn redirected(&self, label: Var, arguments: &[Atom]) -> Option<(Var, Vec<Atom>)> {
        let Split { position, targets } = self.splits.get(&label)?;
        let (con, fields) = self.known(arguments[*position])?;
        let target = targets.iter().find(|it| it.of.is_none_or(|of| of == Label::Constructor(con)))?;
        let all = [arguments, fields].concat();
        Some((target.label, target.taken.iter().map(|at| all[*at]).collect()))
    }

    fn visit(&mut self, expr: &mut Expr) {
        while self.split(expr) {}
        if let Expr::Jump(label, arguments) = expr {
            while let Some(further) = self.redirected(*label, arguments) {
                (*label, *arguments) = further;
            }
        }
        expr.children_mut(|child| self.visit(child));
    }

    fn split(&mut self, expr: &mut Expr) -> bool {
        let Expr::Join(join) = expr else { return false };
        let Some(jumps) = self.jumps.get(&join.label).filter(|_| !self.splits.contains_key(&join.label))
        else {
            return false;
        };
        let is_known = |at: &usize| jumps.iter().any(|arguments| self.known(arguments[*at]).is_some());
        let position =
            (0..join.parameters.len()).find(is_known).and_then(|_| inspected(join)).filter(is_known);
        let Some(position) = position else { return false };

        let mut around = Vec::new();
        while let Expr::Join(inner) = &mut join.body {
            let scope = inner.scope.take();
            let Expr::Join(inner) = std::mem::replace(&mut join.body, scope) else {
                unreachable!("it was one")
            };
            around.push(*inner);
        }
        let Expr::Case(case) = &mut join.body else { unreachable!("the join point was found to branch") };
        let arms = case.arms.iter_mut().map(|arm| (Some(arm.label), &arm.fields[..], &mut arm.body));
        let mut targets = Vec::new();
        for (of, fields, body) in arms.chain(case.others.iter_mut().map(|others| (None, &[][..], others))) {
            let (all, free, label) =
                ([&join.parameters, fields].concat(), body.free_variables(), self.function.fresh());
            let taken: Vec<usize> = (0..all.len()).filter(|at| free.contains(&all[*at])).collect();
            let parameters: Vec<Var> = taken.iter().map(|_| self.function.fresh()).collect();
            let jump = Expr::Jump(label, taken.iter().map(|at| Atom::Var(all[*at])).collect());
            let mut body = std::mem::replace(body, jump);
            body.rename(&mut |var| {
                taken.iter().position(|at| all[*at] == var).map_or(var, |at| parameters[at])
            });
            self.note_constructors(&body);
            around.push(Join { label, parameters, body, scope: Expr::HOLE });
            targets.push(Target { of, label, taken });
        }
        let label = join.label;
        self.splits.insert(label, Split { position, targets });
        for arguments in self.jumps.remove(&label).unwrap_or_default() {
            if let Some((label, arguments)) = self.redirected(label, &arguments) {
                self.jumps.entry(label).or_default().push(arguments);
            }
        }
        *expr = around
            .into_iter()
            .rev()
            .fold(expr.take(), |scope, join| Expr::Join(Box::new(Join { scope, ..join })));
        true
    }
}
