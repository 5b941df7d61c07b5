//! For every variable of a program, the effects that evaluating it may have.
//!
//! Nodes flow from where they are built into parameters, fields and results, and the analysis joins all that
//! can reach one place. It tells apart a node, its spine (the fields of its own type, as the tail of a list)
//! and everything else below it. What passes through an escaped closure, a bound variable or a mutable cell is pooled.

mod solver;

use super::closures::Closures;
use super::outline::Copies;
use super::signs;
use super::value::Value;
use crate::object::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::BitOr;

/// The values that are not told apart.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Pools {
    /// The arguments that any escaped closure is applied to, and the results of any.
    applied: Value,
    returned: Value,
    /// What variables are bound to.
    bound: Effects,
    /// What C functions are given and may give back, the contents of mutable cells among it.
    stored: Effects,
    /// Whether the program declares a free variable.
    has_variables: bool,
}

pub struct Flow {
    variables: Vec<Vec<Value>>,
    results: Vec<Value>,
    recursions: Vec<Option<FunId>>,
    statics: Vec<Value>,
    pools: Pools,
    pub(super) closures: Closures,
    /// The effects of applying an atom of a function, and of applying anything.
    applications: FxHashMap<(FunId, Atom), Effects>,
    any_application: Effects,
    /// The divisors that may be zero where they divide.
    zero_divisors: FxHashSet<(FunId, Atom)>,
    /// Whether the program has choices or variables at all.
    pub searches: bool,
    /// The calls that get a choice, a variable or an effect, of functions that have a copy.
    pub choosing_calls: FxHashSet<*const Expr>,
}

impl Flow {
    pub fn of(program: &Program) -> Flow {
        Flow::with_copies(program, &Copies::default())
    }

    /// A call whose arguments are all deterministic is taken to go to the copy of its function, if there is one.
    pub fn with_copies(program: &Program, copies: &Copies) -> Flow {
        solver::solve(program, copies)
    }

    /// The effects of evaluating a variable of a function.
    pub fn of_variable(&self, function: FunId, var: Var) -> Effects {
        self.variables[function.index()][var.index()].root - Effects::NUMBERS
    }

    /// The effects of evaluating a variable and then any part of it.
    pub fn of_parts(&self, function: FunId, var: Var) -> Effects {
        self.variables[function.index()][var.index()].all() - Effects::NUMBERS
    }

    /// The same for any atom.
    pub fn of_atom(&self, function: FunId, atom: Atom) -> Effects {
        self.atom(function, atom).all() - Effects::NUMBERS
    }

    pub fn of_static(&self, id: StaticId) -> Effects {
        self.statics[id.index()].root - Effects::NUMBERS
    }

    /// Whether the function leads back to itself, if only through closures or thunks.
    pub fn is_recursive(&self, function: FunId) -> bool {
        self.recursions[function.index()].is_some()
    }

    /// Whether each of the two leads to the other.
    pub fn recur_together(&self, one: FunId, other: FunId) -> bool {
        self.is_recursive(one) && self.recursions[one.index()] == self.recursions[other.index()]
    }

    /// The effects of calling a function.
    pub fn of_call(&self, function: FunId) -> Effects {
        self.results[function.index()].root - Effects::NUMBERS
    }

    /// The effects of calling a function and then evaluating any part of its result.
    pub fn of_result(&self, function: FunId) -> Effects {
        self.results[function.index()].all() - Effects::NUMBERS
    }

    /// The effects of applying a closure, once that is evaluated.
    pub fn of_apply(&self, function: FunId, closure: Atom) -> Effects {
        self.applications
            .get(&(function, closure))
            .map_or(self.of_any_apply(), |effects| *effects - Effects::NUMBERS)
    }

    pub fn of_any_apply(&self) -> Effects {
        self.any_application - Effects::NUMBERS
    }

    /// The effects of a primitive whose demanded arguments are evaluated.
    pub fn of_primitive(
        &self,
        function: FunId,
        primitive: Primitive,
        arguments: &[Atom],
        program: &Program,
    ) -> Effects {
        self.primitive(function, primitive, arguments, program).root - Effects::NUMBERS
    }

    fn atom(&self, function: FunId, atom: Atom) -> Value {
        match atom {
            Atom::Var(var) => self.variables[function.index()][var.index()],
            Atom::Static(id) => self.statics[id.index()],
            Atom::Int(value) => Value::only(signs::of_integer(value)),
            _ => Value::default(),
        }
    }

    /// If a variable may be bound to something that fails, whether it does depends on the branch.
    fn variable(&self) -> Value {
        let may_not_end = self.pools.bound.intersects(Effects::LOOP | Effects::FAIL | Effects::ERROR);
        let varies = if may_not_end { Effects::CHOICE } else { Effects::empty() };
        Value::everywhere(self.pools.bound | varies | Effects::FREE | Effects::SIGNS)
    }

    fn primitive(
        &self,
        function: FunId,
        primitive: Primitive,
        arguments: &[Atom],
        program: &Program,
    ) -> Value {
        let argument = |position: usize| self.atom(function, arguments[position]);
        let parts = |position: usize| argument(position).spine | argument(position).deep;
        let (kinds, own) = primitive.row(program);
        let result = match primitive {
            // Done again and again, it makes numbers that no memory holds.
            Primitive::Int(Arithmetic::Multiply)
                if (argument(0) | argument(1)).root.contains(Effects::PRODUCT) =>
            {
                return Value::only(Effects::LOOP);
            }
            _ if primitive.is_total(arguments) => return Value::default(),
            Primitive::Int(_) if !self.zero_divisors.contains(&(function, arguments[1])) => {
                return Value::default();
            }
            Primitive::FieldAt => Value::everywhere(parts(0)),
            Primitive::Skeleton => self.variable().below_root(),
            Primitive::StartSearch | Primitive::StartTree | Primitive::ResumeSearch | Primitive::Snapshot => {
                Value::everywhere(self.pools.stored).below_root()
            }
            // Unless it is settled, any part of it may suspend the set.
            Primitive::GuardArgument => {
                let effects = argument(1).all();
                let suspends = if effects.is_settled() { Effects::empty() } else { Effects::CHOICE };
                Value { deep: effects | suspends, ..Value::default() }
            }
            // A set may demand any variable that a thunk among its arguments holds.
            Primitive::AsDemanded => {
                let may_be_free = self.pools.has_variables && argument(0).root.may_choose();
                let variable = if may_be_free { self.variable().all() } else { Effects::empty() };
                Value { deep: argument(0).all() | variable, ..Value::default() }
            }
            Primitive::TryEvaluate => Value::default().after(argument(0).root),
            Primitive::Foreign(id) => {
                let foreign = &program.foreigns[id as usize];
                let kept = if foreign.is_declared { Effects::empty() } else { self.pools.stored };
                Value::everywhere(self.held(function, foreign, arguments) | kept).below_root()
            }
            _ => Value::default(),
        };
        // Whatever looks at a variable, or past one, depends on how that is bound.
        let of_argument = |(position, kind): (usize, &Argument)| match kind {
            Argument::Head if argument(position).root.contains(Effects::FREE) => Effects::CHOICE,
            _ if kind.is_deep() => {
                Effects::LOOP | waiting(parts(position) | argument(position).root & Effects::FREE)
            }
            _ => Effects::empty(),
        };
        result.after(kinds.iter().enumerate().map(of_argument).fold(own, BitOr::bitor))
    }

    /// The effects in what a C function may give back or store.
    fn held(&self, function: FunId, foreign: &Foreign, arguments: &[Atom]) -> Effects {
        let held = (0..arguments.len()).filter(|position| foreign.may_hold(*position));
        held.fold(Effects::empty(), |all, position| all | self.atom(function, arguments[position]).all())
    }
}

/// The effects of evaluating something and waiting or narrowing until it has a constructor.
pub fn waiting(effects: Effects) -> Effects {
    if effects.contains(Effects::FREE) { effects | Effects::CHOICE | Effects::FAIL } else { effects }
}
