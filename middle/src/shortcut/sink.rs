//! Moves a node that is used several times down to the branches that use it, so that the others do not build it.
//! The simplifier does the same for a node that is used once.

use crate::object::*;

/// How much code is searched for the uses of one node.
const SEARCH_LIMIT: usize = 600;
/// A node up to this size may be written out in several branches.
const MOST_COPIED: usize = 5;

pub fn sink(function: &mut Function) {
    let uses = function.uses();
    let mut body = function.body.take();
    body.rewrite(&mut |expr| {
        if let Expr::Let(var, node, body) = expr
            && uses.get(var.index()).is_some_and(|uses| *uses > 1)
            && !matches!(node, Node::Thunk(Thunk { pinned: true, .. }))
            && is_within(body, &mut SEARCH_LIMIT.clone())
        {
            let (var, node) = (*var, std::mem::replace(node, Node::Free));
            *expr = body.take();
            place(function, var, node, expr);
        }
    });
    function.body = body;
}

fn is_within(expr: &Expr, limit: &mut usize) -> bool {
    let mut within = *limit > 0;
    *limit = limit.saturating_sub(1);
    expr.children(|child| within = within && is_within(child, limit));
    within
}

/// Builds the node as late in `expr` as can be. It passes another node only to get somewhere.
fn place(function: &mut Function, var: Var, node: Node, expr: &mut Expr) {
    let mut used_here = false;
    expr.uses(|other| used_here |= other == var);
    let is_branching = matches!(expr, Expr::Case(_) | Expr::Choice(..));
    let is_small = !matches!(&node, Node::Thunk(thunk) if thunk.body.size() > MOST_COPIED);
    let may_pass = !used_here && can_move(var, expr);
    let mut users = Vec::new();
    expr.children_mut(|child| users.extend(child.mentions(var).then_some(child)));
    match &mut users[..] {
        [only] if may_pass => place(function, var, node, only),
        users @ [_, _, ..] if may_pass && is_branching && is_small => {
            for user in users {
                let copy = function.fresh();
                user.rename(&mut |other| if other == var { copy } else { other });
                let node = match &node {
                    Node::Thunk(thunk) => Node::thunk(function.copy(&thunk.body)),
                    _ => node.clone(),
                };
                place(function, copy, node, user);
            }
        }
        _ => *expr = Expr::Let(var, node, Box::new(expr.take())),
    }
}

fn can_move(var: Var, expr: &Expr) -> bool {
    let mut used_here = false;
    expr.uses(|other| used_here |= other == var);
    match expr {
        _ if used_here => false,
        Expr::Let(_, Node::Thunk(thunk), body) if thunk.body.mentions(var) => !body.mentions(var),
        Expr::Let(_, _, body) => can_move(var, body),
        Expr::Bind(_, first, _) => !first.mentions(var),
        Expr::Cycle(..) => false,
        _ => true,
    }
}
