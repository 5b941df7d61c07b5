//! Finds every function that a module defines by rules: values, methods and local functions.

use crate::resolved::*;

pub fn in_module<'a>(program: &'a Program, module: &Module) -> Vec<(&'a str, &'a Function)> {
    let mut search = Search { program, found: Vec::new() };
    for value in module.values.iter().map(|&id| &program[id]) {
        if let Definition::Function(function) = &value.definition {
            search.function(&value.name, function);
        }
    }
    for method in module.classes.iter().flat_map(|&id| &program[id].methods).map(|&id| &program[id]) {
        method.default.iter().for_each(|default| search.function(&method.name, default));
    }
    for (method, function) in module.instances.iter().flat_map(|&id| &program[id].methods) {
        search.function(&program[*method].name, function);
    }
    search.found
}

struct Search<'a> {
    program: &'a Program,
    found: Vec<(&'a str, &'a Function)>,
}

impl<'a> Search<'a> {
    fn function(&mut self, name: &'a str, function: &'a Function) {
        self.found.push((name, function));
        function.rules.iter().chain(function.default_rule.as_deref()).for_each(|rule| self.body(&rule.body));
    }

    fn body(&mut self, body: &'a Body) {
        match &body.result {
            Guarded::Always(result) => self.expression(result),
            Guarded::Guards(guards) => {
                self.all(guards.iter().flat_map(|(condition, result)| [condition, result]))
            }
        }
        self.bindings(&body.bindings);
    }

    fn bindings(&mut self, bindings: &'a [Binding]) {
        for binding in bindings {
            match &binding.kind {
                BindingKind::Function(local, function) => self.function(&self.program[*local].name, function),
                BindingKind::Variable(_, body) | BindingKind::Pattern(_, body) => self.body(body),
                BindingKind::Free(_) => {}
            }
        }
    }

    fn all(&mut self, expressions: impl IntoIterator<Item = &'a Expression>) {
        expressions.into_iter().for_each(|expression| self.expression(expression));
    }

    fn expression(&mut self, expression: &'a Expression) {
        use ExpressionKind::*;
        match &expression.kind {
            Local(_) | Global(_) | Constructor(_) | Literal(_) | Anonymous => {}
            Negate(inner) | Lambda(_, inner) | Typed(inner, _) => self.expression(inner),
            Apply(function, arguments) => self.all([&**function].into_iter().chain(arguments)),
            RightSection(operator, operand) => self.all([&**operator, operand]),
            List(elements) => self.all(elements),
            Sequence { from, then, to } => {
                self.all([&**from].into_iter().chain(then.as_deref()).chain(to.as_deref()))
            }
            If(condition, yes, no) => self.all([&**condition, yes, no]),
            Record(_, arguments) => self.all(arguments.iter().flatten()),
            Update(record, fields) => {
                self.all([&**record].into_iter().chain(fields.iter().map(|(_, it)| it)))
            }
            Let(bindings, result) => {
                self.bindings(bindings);
                self.expression(result);
            }
            Case(_, subject, alternatives) => {
                self.expression(subject);
                alternatives.iter().for_each(|alternative| self.body(&alternative.body));
            }
            Comprehension(last, statements) | Do(statements, last) => {
                for statement in statements {
                    match statement {
                        Statement::Expression(inner) | Statement::Bind(_, inner) => self.expression(inner),
                        Statement::Let(bindings) => self.bindings(bindings),
                    }
                }
                self.expression(last);
            }
        }
    }
}
