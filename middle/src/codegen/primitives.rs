//! The code of each built-in operation.

use super::data::{constant, data_header, label};
use super::emitter::{Emitter, Then};
use super::glue::{Control, Glue};
use super::shape::{Place, Shape};
use crate::machine::{Address, Binary, Kind, Odds, Operand, Region, Register, Relation, Unary};
use crate::object::*;
use flc_runtime::layout::*;

impl Emitter<'_, '_> {
    pub fn primitive(&mut self, primitive: Primitive, arguments: &[Atom], site: Site, then: Then) {
        let program = self.all.program;
        let mut places = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            places.push(match primitive.demand(position, site, program) {
                Some(demand) => self.force(*argument, demand),
                None => self.place(*argument),
            });
        }
        self.confirm_normal(primitive, &mut places, site);
        let glue = match primitive {
            Primitive::FieldAt => {
                let effects = self.all.flow.of_primitive(self.scope.function, primitive, arguments, program);
                let (node, index) = (self.boxed(&places[0]), self.boxed(&places[1]));
                let (node, index) = (self.code.and(node, !TAG_MASK), self.code.shift_right(index, 1));
                let field = self.field(node, index);
                if self.scope.speculation.is_some() {
                    return self.finish(Place::lazy(field), then);
                }
                return self.evaluate_last(field.into(), effects.contains(Effects::FREE), then);
            }
            Primitive::Normalise => Glue::Normalise,
            Primitive::Ground => {
                let (ground, value, site) =
                    (self.glue(Glue::Ground), self.boxed(&places[0]), self.site(site));
                return self.invoke(ground, &[value, site], Shape::Evaluated, then);
            }
            Primitive::Bind if self.all.features.threads => Glue::Bind,
            Primitive::Spawn => Glue::Spawn,
            Primitive::StartSearch => Glue::Control(Control::StartSearch),
            Primitive::StartTree => Glue::Control(Control::StartTree),
            Primitive::ResumeSearch => {
                self.code.reserve(0);
                Glue::Control(Control::ResumeSearch)
            }
            Primitive::GuardArgument => {
                let result = self.guard_argument(arguments[1], &places);
                return self.finish(result, then);
            }
            Primitive::TryEvaluate => Glue::Control(Control::TryEvaluate),
            Primitive::Raise => Glue::Control(Control::Raise),
            _ => {
                let result = self.inline_primitive(primitive, &places, site);
                return self.finish(result, then);
            }
        };
        let target = self.glue(glue);
        let mut words: Vec<Operand> = places.iter().map(|place| self.boxed(place)).collect();
        words.extend((primitive == Primitive::Raise).then(|| self.site(site)));
        self.invoke(
            target,
            &words,
            if primitive == Primitive::Raise { Shape::Never } else { Shape::Evaluated },
            then,
        );
    }

    fn singleton(&mut self, element: Operand) -> Place {
        let cell = [data_header(label(ConId::CONS), 2).into(), element, constant(ConId::NIL).into()];
        Place::evaluated(self.code.node(TAG_FIRST, &cell))
    }

    /// An argument that is known to be settled is not even looked at.
    fn guard_argument(&mut self, argument: Atom, places: &[Place]) -> Place {
        let words: Vec<Operand> = places.iter().map(|place| self.boxed(place)).collect();
        if self.all.flow.of_atom(self.scope.function, argument).is_settled() {
            return self.singleton(words[1]);
        }
        self.code.reserve(0);
        Place::evaluated(self.code.function(Kind::Word, "flc_guard_argument", &words, false))
    }

    /// The arguments that C reads in depth have been evaluated, but need not be so still: a shared constant in one
    /// may have been given up since, or a variable bound to something unevaluated. No collection comes between the
    /// last look and the primitive.
    fn confirm_normal(&mut self, primitive: Primitive, places: &mut [Place], site: Site) {
        let mut deep = Vec::new();
        for (position, place) in places.iter_mut().enumerate() {
            let glue = match primitive.preparation(position, self.all.program) {
                Some(Primitive::Ground) => Glue::Ground,
                Some(_) => Glue::Normalise,
                None => continue,
            };
            let word = self.boxed(place);
            *place = Place::Word(word, if place.is_lazy() { Shape::Lazy } else { Shape::Evaluated });
            deep.push((word, glue));
        }
        if deep.is_empty() {
            return;
        }
        let again = self.code.label();
        for (word, glue) in deep {
            let answer = self.code.function(Kind::Word, "flc_is_normal", &[word], false);
            let is_stale = self.code.equal(answer, constant(ConId::FALSE));
            let normal = self.code.branch(is_stale, Odds::Unlikely);
            let (evaluate, site) = (self.glue(glue), self.site(site));
            self.code.call(evaluate, &[word, site], &[]);
            self.code.goto(again);
            self.code.enter(normal);
        }
    }

    pub fn inline_primitive(&mut self, primitive: Primitive, places: &[Place], site: Site) -> Place {
        let flag = match primitive {
            Primitive::Int(arithmetic) => return self.integer(arithmetic, &places[0], &places[1], site),
            Primitive::Float(arithmetic) => return self.float(arithmetic, &places[0], &places[1]),
            Primitive::AbsInt => return self.absolute(&places[0], site),
            Primitive::IntToFloat => return self.integer_to_float(&places[0]),
            Primitive::Whole(rounding) => return self.whole(rounding, &places[0]),
            Primitive::NegateFloat => return self.unary(Unary::Negate, &places[0]),
            Primitive::AbsFloat => return self.unary(Unary::Absolute, &places[0]),
            Primitive::SqrtFloat => return self.unary(Unary::SquareRoot, &places[0]),
            Primitive::Foreign(id) => {
                return self.foreign(&self.all.program.foreigns[id as usize], places, site);
            }
            Primitive::CompareInt(relation) => self.compare_integers(relation, &places[0], &places[1]),
            Primitive::CompareFloat(relation) => {
                let (left, right) = (self.unboxed(&places[0]), self.unboxed(&places[1]));
                self.code.compare(relation, left, right)
            }
            _ => {
                let words: Vec<Operand> = places.iter().map(|place| self.boxed(place)).collect();
                return self.on_words(primitive, &words);
            }
        };
        self.boolean(flag)
    }

    fn unary(&mut self, operation: Unary, place: &Place) -> Place {
        let float = self.unboxed(place);
        Place::Float(self.code.unary(operation, float).into())
    }

    fn on_words(&mut self, primitive: Primitive, words: &[Operand]) -> Place {
        let flag = match primitive {
            Primitive::CompareChar(relation) => self.code.compare(relation, words[0], words[1]),
            Primitive::IsVariable => self.code.has_bits(words[0], TAG_MASK, TAG_LAZY),
            Primitive::SameVariable => self.code.equal(words[0], words[1]),
            Primitive::AsDemanded => return self.singleton(words[0]),
            Primitive::IsAtom => return self.is_atom(words[0]),
            Primitive::Position(first) => {
                let doubled = self.code.shift_right(words[0], IMMEDIATE_SHIFT - 1);
                return Place::small(self.code.add(doubled, 1 - 2 * i64::from(first.0)));
            }
            Primitive::CharToInt => {
                return Place::small(self.code.shift_right(words[0], IMMEDIATE_SHIFT - 1));
            }
            Primitive::IntToChar => {
                let shifted = self.code.shift_left(words[0], IMMEDIATE_SHIFT - 1);
                return Place::evaluated(self.code.binary(Binary::Or, shifted, IMMEDIATE_CHAR));
            }
            Primitive::ConstructorIndex => return self.constructor_index(words[0]),
            Primitive::FieldCount => {
                let (count, done) = (self.code.copy(0i64), self.code.block());
                let (_, fields) = self.fields_of(words[0], done);
                self.code.assign(count, fields);
                self.code.rejoin(done);
                return Place::small(self.tagged(count));
            }
            Primitive::Snapshot => {
                self.effect(words[1]);
                return Place::evaluated(words[0]);
            }
            Primitive::SameRoot => self.same_root(words[0], words[1]),
            Primitive::Bind => {
                let variable = self.code.copy(words[0]);
                self.overwrite(variable, words[1]);
                return Place::evaluated(constant(ConId::UNIT));
            }
            Primitive::UnifyAtOnce if self.all.optimises() => return self.unify_at_once(words[0], words[1]),
            Primitive::UnifyAtOnce => return self.place(Atom::Int(Primitive::UNFINISHED)),
            Primitive::Occurrence => {
                return Place::small(self.code.function(Kind::Word, "flc_occurrence", words, false));
            }
            Primitive::Skeleton => {
                self.code.reserve(0);
                return Place::evaluated(self.code.function(Kind::Word, "flc_skeleton", words, false));
            }
            Primitive::WatchVariable => {
                self.code.reserve(0);
                return Place::evaluated(self.code.function(Kind::Word, "flc_watch_variable", words, false));
            }
            _ => unreachable!("{primitive:?} has code of its own"),
        };
        self.boolean(flag)
    }

    /// The untagged node of an evaluated value and its number of fields. Leaves for `none` unless it is a
    /// constructor with fields.
    pub fn fields_of(&mut self, value: Operand, none: crate::machine::BlockId) -> (Register, Register) {
        let pointer = self.code.block();
        self.leave_if_pointer(value, pointer);
        self.code.goto(none);
        self.code.enter(pointer);
        let node = self.code.and(value, !TAG_MASK);
        let header = self.code.load(Address::node(node, 0, 0));
        let is_raw = self.code.has_bits(header, HEADER_MASK, HEADER_RAW);
        self.code.leave_if(is_raw, none, Odds::Even);
        let is_other = self.code.compare(Relation::Less, header, LABEL_CONSTRUCTORS << LABEL_SHIFT);
        self.code.leave_if(is_other, none, Odds::Unlikely);
        let low = self.code.and(header, (1u64 << LABEL_SHIFT) - 1);
        (node, self.code.shift_right(low, FIELDS_SHIFT))
    }

    /// Only numbers in nodes, and functions, are left to the runtime.
    fn same_root(&mut self, left: Operand, right: Operand) -> Register {
        let (same, other, done) = (self.code.equal(left, right), self.code.block(), self.code.block());
        let either = self.code.binary(Binary::Or, left, right);
        let has_small = self.code.has_bits(either, 1, 1);
        self.code.leave_if(has_small, done, Odds::Even);
        for value in [left, right] {
            let is_immediate = self.code.has_bits(value, TAG_MASK, TAG_IMMEDIATE);
            self.code.leave_if(is_immediate, done, Odds::Even);
        }
        self.fields_of(left, other);
        let [this, that] = [left, right].map(|value| {
            let node = self.code.and(value, !TAG_MASK);
            self.code.load(Address::node(node, 0, 0))
        });
        let same_header = self.code.equal(this, that);
        self.code.assign(same, same_header);
        self.code.goto(done);
        self.code.enter(other);
        let answer = self.code.function(Kind::Word, "flc_same_root", &[left, right], true);
        let is_true = self.code.equal(answer, constant(ConId::TRUE));
        self.code.assign(same, is_true);
        self.code.rejoin(done);
        same
    }

    /// The field of an untagged node at an untagged index.
    pub fn field(&mut self, node: Register, index: Register) -> Register {
        let offset = self.code.shift_left(index, 3);
        let moved = self.code.add(node, offset);
        self.code.load(Address::node(moved, 0, 1))
    }

    fn constructor_index(&mut self, value: Operand) -> Place {
        let (con, done) = (self.code.shift_right(value, IMMEDIATE_SHIFT), self.code.block());
        let is_immediate = self.code.has_bits(value, TAG_MASK, TAG_IMMEDIATE);
        self.code.leave_if(is_immediate, done, Odds::Even);
        let node = self.code.and(value, !TAG_MASK);
        let header = self.code.load(Address::node(node, 0, 0));
        let label = self.code.shift_right(header, LABEL_SHIFT);
        let number = self.code.add(label, -(LABEL_CONSTRUCTORS as i64));
        self.code.assign(con, number);
        self.code.rejoin(done);
        let offset = self.code.shift_left(con, 3);
        let entry = self.code.add(Operand::Global("flc_positions"), offset);
        let position = self.code.load(Address { region: Region::Globals, base: entry.into(), offset: 0 });
        Place::small(self.tagged(position))
    }

    /// Where backtracking can come back to an effect, the runtime sees to it that none is repeated.
    fn effect(&mut self, world: Operand) {
        if self.all.features.logic {
            self.code.foreign(None, "flc_before_effect", &[world, Register::HEAP.into()], false);
        }
    }

    fn foreign(&mut self, foreign: &Foreign, places: &[Place], site: Site) -> Place {
        let mut arguments = Vec::new();
        for (argument, place) in foreign.arguments.iter().zip(places) {
            match argument {
                Argument::Float => arguments.push(self.unboxed(place)),
                Argument::World => {
                    let world = self.boxed(place);
                    self.effect(world);
                }
                _ => arguments.push(self.boxed(place)),
            }
        }
        if !foreign.is_declared {
            // It may ask how much of the heap is used.
            self.code.set("flc_heap", Register::HEAP);
        }
        if foreign.gives_double {
            return Place::Float(self.code.function(Kind::Float, &foreign.symbol, &arguments, false).into());
        }
        if foreign.is_rare() {
            let block = self.code.label();
            self.detour(block);
        }
        let result = self.code.function(Kind::Word, &foreign.symbol, &arguments, foreign.is_rare());
        self.code.reserve(0);
        if !foreign.effects.contains(Effects::ERROR) {
            return Place::evaluated(result);
        }
        let raised = self.code.equal(result, 0i64);
        let returned = self.code.branch(raised, Odds::Unlikely);
        let raise = self.glue(Glue::Control(Control::RaisePending));
        let site = self.site(site);
        self.abort(raise, &[site]);
        self.code.enter(returned);
        Place::evaluated(result)
    }

    pub fn give_unit(&mut self) {
        self.code.give(&[constant(ConId::UNIT).into()]);
    }
}
