//! Shorthand for the code of one derived instance. All of it has the span of the class's name.

use crate::resolved::*;
use crate::source::Span;
use std::cell::RefCell;
use std::ops::Range;

/// More arguments are unpacked so many at a time, or the code for each would have to pass on all the later ones.
pub const FEW_ARGUMENTS: usize = 12;

pub struct Builder<'a> {
    pub program: &'a Program,
    /// Those of the type; at least one.
    pub constructors: &'a [ConstructorId],
    span: Span,
    /// The new variables, whose ids follow the program's.
    locals: RefCell<Vec<Local>>,
}

impl<'a> Builder<'a> {
    pub fn new(program: &'a Program, data_type: TypeId, span: Span) -> Builder<'a> {
        Builder { program, constructors: program[data_type].constructors(), span, locals: RefCell::default() }
    }

    pub fn into_locals(self) -> Vec<Local> {
        self.locals.into_inner()
    }

    pub fn variable(&self, name: &str) -> LocalId {
        let mut locals = self.locals.borrow_mut();
        locals.push(Local { name: name.into(), span: self.span, signature: None });
        LocalId((self.program.locals.len() + locals.len() - 1) as u32)
    }

    // Patterns.

    pub fn pattern(&self, kind: PatternKind) -> Pattern {
        Pattern { span: self.span, kind }
    }

    pub fn bind(&self, variable: LocalId) -> Pattern {
        self.pattern(PatternKind::Variable(variable))
    }

    /// The constructor with `_` for each argument.
    pub fn shape(&self, id: ConstructorId) -> Pattern {
        let wildcards = self.program[id].arguments.iter().map(|_| self.pattern(PatternKind::Wildcard));
        self.pattern(PatternKind::Constructor(id, wildcards.collect()))
    }

    /// The same, with a name for the whole.
    pub fn named_shape(&self, whole: LocalId, id: ConstructorId) -> Pattern {
        self.pattern(PatternKind::As(whole, Box::new(self.shape(id))))
    }

    /// The positions of the arguments, a few at a time.
    pub fn groups(&self, id: ConstructorId) -> Vec<Range<usize>> {
        let count = self.program[id].arguments.len();
        (0..count).step_by(FEW_ARGUMENTS).map(|first| first..count.min(first + FEW_ARGUMENTS)).collect()
    }

    /// The constructor with new variables for the arguments at these positions, and those variables.
    pub fn unpack(&self, id: ConstructorId, stem: &str, positions: Range<usize>) -> (Pattern, Vec<LocalId>) {
        let variables: Vec<_> =
            positions.clone().map(|at| self.variable(&format!("{stem}{}", at + 1))).collect();
        let argument = |at| match positions.contains(&at) {
            true => self.bind(variables[at - positions.start]),
            false => self.pattern(PatternKind::Wildcard),
        };
        let arguments = (0..self.program[id].arguments.len()).map(argument).collect();
        (self.pattern(PatternKind::Constructor(id, arguments)), variables)
    }

    // Expressions.

    pub fn expression(&self, kind: ExpressionKind) -> Expression {
        Expression { span: self.span, kind }
    }

    pub fn local(&self, variable: LocalId) -> Expression {
        self.expression(ExpressionKind::Local(variable))
    }

    pub fn number(&self, number: usize) -> Expression {
        self.expression(ExpressionKind::Literal(Literal::Int(number.into())))
    }

    pub fn string(&self, text: &str) -> Expression {
        self.expression(ExpressionKind::Literal(string_literal(text)))
    }

    fn apply(&self, head: ExpressionKind, arguments: impl IntoIterator<Item = Expression>) -> Expression {
        let (head, arguments) = (self.expression(head), Vec::from_iter(arguments));
        if arguments.is_empty() {
            head
        } else {
            self.expression(ExpressionKind::Apply(Box::new(head), arguments))
        }
    }

    /// A function of the library, with any number of arguments.
    pub fn call(&self, name: &str, arguments: impl IntoIterator<Item = Expression>) -> Expression {
        let global = self.program.known.values.get(name);
        let global = *global.unwrap_or_else(|| panic!("the library has no function `{name}`"));
        self.apply(ExpressionKind::Global(global), arguments)
    }

    pub fn construct(
        &self,
        id: ConstructorId,
        arguments: impl IntoIterator<Item = Expression>,
    ) -> Expression {
        self.apply(ExpressionKind::Constructor(id), arguments)
    }

    pub fn known_constructor(&self, name: &str) -> ConstructorId {
        let id = self.program.known.constructors.get(name);
        *id.unwrap_or_else(|| panic!("the library has no constructor `{name}`"))
    }

    /// A constructor of the library that has no arguments.
    pub fn constant(&self, name: &str) -> Expression {
        self.construct(self.known_constructor(name), [])
    }

    pub fn lambda(&self, parameter: LocalId, result: Expression) -> Expression {
        self.expression(ExpressionKind::Lambda(vec![self.bind(parameter)], Box::new(result)))
    }

    pub fn let_in(&self, variable: LocalId, value: Expression, result: Expression) -> Expression {
        let binding = Binding { kind: BindingKind::Variable(variable, body(value)), depends_on: Vec::new() };
        self.expression(ExpressionKind::Let(vec![binding], Box::new(result)))
    }

    pub fn conditional(&self, condition: Expression, yes: Expression, no: Expression) -> Expression {
        self.expression(ExpressionKind::If(Box::new(condition), Box::new(yes), Box::new(no)))
    }

    pub fn fcase(
        &self,
        subject: Expression,
        cases: impl IntoIterator<Item = (Pattern, Expression)>,
    ) -> Expression {
        let alternatives =
            cases.into_iter().map(|(pattern, result)| Alternative { pattern, body: body(result) });
        self.expression(ExpressionKind::Case(CaseKind::Flexible, Box::new(subject), alternatives.collect()))
    }

    pub fn rule(&self, patterns: impl Into<Vec<Pattern>>, result: Expression) -> Rule {
        Rule { span: self.span, patterns: patterns.into(), body: body(result) }
    }
}

pub fn string_literal(text: &str) -> Literal {
    Literal::String(text.chars().map(u32::from).collect())
}

fn body(result: Expression) -> Body {
    Body { result: Guarded::Always(result), bindings: Vec::new() }
}
