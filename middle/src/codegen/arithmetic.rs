//! Arithmetic and comparisons. Small integers are handled inline, as the words `2n + 1`; a big operand or an
//! overflow goes to the runtime.

use super::data::{constant, small};
use super::emitter::Emitter;
use super::glue::{Control, Glue};
use super::shape::{Place, Shape};
use crate::machine::{Binary, BlockId, Kind, Odds, Operand, Register, Relation, Unary};
use crate::object::*;
use crate::passes::Part;

fn is_power_of_two(word: i64) -> bool {
    word > small(0) && (word as u64 >> 1).is_power_of_two()
}

impl Emitter<'_, '_> {
    /// Leaves for `otherwise` unless all are small.
    pub fn require_small(&mut self, places: &[&Place], otherwise: BlockId) {
        let is_twin = self.gives_up.is_some();
        let unknown = places.iter().filter(|place| !place.is_small() && !is_twin);
        let words: Vec<Operand> = unknown.map(|place| self.boxed(place)).collect();
        let register = |word: &Operand| if let Operand::Register(it) = word { Some(*it) } else { None };
        let registers: Option<Vec<Register>> = words.iter().map(register).collect();
        if let Some(all) = words.into_iter().reduce(|left, right| self.code.and(left, right).into()) {
            let (is_big, block) = (self.code.has_bits(all, 1, 0), self.code.current());
            let notes = registers.filter(|_| self.all.does(Part::Smallness));
            self.code.smallness.tests.extend(notes.map(|registers| (block, registers)));
            self.code.leave_if(is_big, otherwise, Odds::Unlikely);
        }
    }

    /// Goes on in a block for integers that may be big.
    pub fn detour(&mut self, block: BlockId) {
        self.code.smallness.detours.push(block);
        self.code.enter(block);
    }

    pub fn tagged(&mut self, integer: impl Into<Operand>) -> Register {
        let doubled = self.code.shift_left(integer, 1);
        self.code.binary(Binary::Or, doubled, 1i64)
    }

    pub fn integer(&mut self, arithmetic: Arithmetic, left: &Place, right: &Place, site: Site) -> Place {
        let (a, b) = (self.boxed(left), self.boxed(right));
        if let Some(give_up) = self.gives_up {
            return Place::small(self.small_arithmetic(arithmetic, a, b, give_up));
        }
        let (result, general, done) = (self.code.register(Kind::Word), self.code.block(), self.code.block());
        self.require_small(&[left, right], general);
        let quick = self.small_arithmetic(arithmetic, a, b, general);
        self.code.smallness.results.insert(quick);
        self.code.assign(result, quick);
        self.code.goto(done);

        self.detour(general);
        if arithmetic.divides() && !matches!(b, Operand::Word(word) if word != small(0)) {
            let is_zero = self.code.equal(b, small(0));
            let divisible = self.code.branch(is_zero, Odds::Unlikely);
            if self.scope.speculation.is_some() {
                self.end_speculation();
            } else {
                let raise = self.glue(Glue::Control(Control::DivisionByZero));
                let site = self.site(site);
                self.abort(raise, &[site]);
            }
            self.code.enter(divisible);
        }
        let symbol = format!("flc_integer_{arithmetic:?}").to_lowercase();
        let may_square = arithmetic == Arithmetic::Multiply && !left.is_small() && !right.is_small();
        let big = match may_square && self.scope.speculation.is_none() && self.may_loop(self.scope.function) {
            true => self.bounded_product(a, b),
            false => self.code.function(Kind::Word, &symbol, &[a, b], true),
        };
        self.code.reserve(0);
        self.code.assign(result, big);
        self.code.rejoin(done);

        let is_small = match arithmetic {
            Arithmetic::Mod => right.is_small(),
            Arithmetic::Rem => left.is_small() || right.is_small(),
            Arithmetic::Div | Arithmetic::Quot => {
                left.is_small() && matches!(b, Operand::Word(word) if word > small(0))
            }
            _ => false,
        };
        Place::Word(result.into(), if is_small { Shape::Small } else { Shape::Evaluated })
    }

    /// Without a branch on the sign, which a processor could not predict.
    pub fn absolute(&mut self, integer: &Place, site: Site) -> Place {
        let (zero, word) = (Place::small(small(0)), self.boxed(integer));
        let negated = self.integer(Arithmetic::Subtract, &zero, integer, site);
        let (is_negative, other) =
            (self.compare_integers(Relation::Less, integer, &zero), self.boxed(&negated));
        Place::Word(self.code.select(is_negative, other, word).into(), negated.shape().join(&integer.shape()))
    }

    /// Leaves for `otherwise` if the result is not small, or the divisor not positive.
    pub fn small_arithmetic(
        &mut self,
        arithmetic: Arithmetic,
        a: Operand,
        b: Operand,
        otherwise: BlockId,
    ) -> Register {
        let (a, b) = match arithmetic {
            Arithmetic::Add | Arithmetic::Multiply if matches!(a, Operand::Word(_)) => (b, a),
            _ => (a, b),
        };
        if !arithmetic.divides() {
            let doubled = self.code.add(b, -1i64);
            return match arithmetic {
                Arithmetic::Add => self.code.checked(Binary::Add, a, doubled, otherwise),
                Arithmetic::Subtract => self.code.checked(Binary::Subtract, a, doubled, otherwise),
                _ => {
                    let factor = self.code.shift_right(a, 1);
                    let product = self.code.checked(Binary::Multiply, factor, doubled, otherwise);
                    self.code.binary(Binary::Or, product, 1i64)
                }
            };
        }
        if !matches!(b, Operand::Word(word) if word > small(0)) {
            let not_positive = self.code.compare(Relation::AtMost, b, small(0));
            self.code.leave_if(not_positive, otherwise, Odds::Unlikely);
        }
        match (arithmetic, b) {
            (Arithmetic::Div, Operand::Word(word)) if is_power_of_two(word) => {
                let shifted = self.code.shift_right(a, (word >> 1).ilog2().into());
                return self.code.binary(Binary::Or, shifted, 1i64);
            }
            (Arithmetic::Mod, Operand::Word(word)) if is_power_of_two(word) => {
                return self.code.and(a, word - 2);
            }
            _ => {}
        }
        let (dividend, divisor) = (self.code.shift_right(a, 1), self.code.shift_right(b, 1));
        let result = match arithmetic {
            Arithmetic::Quot => self.code.binary(Binary::Divide, dividend, divisor),
            Arithmetic::Rem => self.code.binary(Binary::Remainder, dividend, divisor),
            _ => {
                let remainder = self.code.binary(Binary::Remainder, dividend, divisor);
                let (result, correction) = match arithmetic {
                    Arithmetic::Div => {
                        (self.code.binary(Binary::Divide, dividend, divisor), Operand::Word(-1))
                    }
                    _ => (self.code.copy(remainder), divisor.into()),
                };
                let rounded_up = self.code.compare(Relation::Less, remainder, 0i64);
                let done = self.code.branch(rounded_up, Odds::Unlikely);
                self.code.advance(result, correction);
                self.code.rejoin(done);
                result
            }
        };
        self.tagged(result)
    }

    /// A small integer equals nothing but the same word.
    pub fn compare_integers(&mut self, relation: Relation, left: &Place, right: &Place) -> Register {
        let (a, b) = (self.boxed(left), self.boxed(right));
        if matches!(relation, Relation::Equal | Relation::Unequal) && (left.is_small() || right.is_small()) {
            return self.code.compare(relation, a, b);
        }
        let (flag, general, done) = (self.code.register(Kind::Flag), self.code.block(), self.code.block());
        self.require_small(&[left, right], general);
        let quick = self.code.compare(relation, a, b);
        self.code.assign(flag, quick);
        self.code.goto(done);
        self.detour(general);
        let order = self.code.function(Kind::Word, "flc_integer_compare", &[a, b], true);
        let slow = self.code.compare(relation, order, 0i64);
        self.code.assign(flag, slow);
        self.code.rejoin(done);
        flag
    }

    pub fn boolean(&mut self, flag: Register) -> Place {
        Place::evaluated(self.code.select(flag, constant(ConId::TRUE), constant(ConId::FALSE)))
    }

    pub fn integer_to_float(&mut self, integer: &Place) -> Place {
        let word = self.boxed(integer);
        let (result, general, done) = (self.code.register(Kind::Float), self.code.block(), self.code.block());
        self.require_small(&[integer], general);
        let untagged = self.code.shift_right(word, 1);
        let quick = self.code.unary(Unary::ToFloat, untagged);
        self.code.assign(result, quick);
        self.code.goto(done);
        self.detour(general);
        let slow = self.code.function(Kind::Float, "flc_integer_to_float", &[word], false);
        self.code.assign(result, slow);
        self.code.rejoin(done);
        Place::Float(result.into())
    }

    /// The float must be within the range of small integers.
    pub fn whole(&mut self, rounding: Rounding, float: &Place) -> Place {
        let float = self.unboxed(float);
        let truncated = self.code.unary(Unary::Truncate, float);
        let (mut result, back) = (self.tagged(truncated), self.code.unary(Unary::ToFloat, truncated));
        let fraction = self.code.binary(Binary::Subtract, float, back);
        let steps: &[(Relation, f64, i64)] = match rounding {
            Rounding::TowardsZero => &[],
            Rounding::Down => &[(Relation::Less, 0.0, -1)],
            Rounding::Up => &[(Relation::Greater, 0.0, 1)],
            Rounding::ToNearest => &[(Relation::AtMost, -0.5, -1), (Relation::AtLeast, 0.5, 1)],
        };
        for &(relation, bound, step) in steps {
            let is_beyond = self.code.compare(relation, fraction, Operand::Float(bound.to_bits()));
            let stepped = self.code.add(result, 2 * step);
            result = self.code.select(is_beyond, stepped, result);
        }
        self.code.smallness.results.insert(result);
        Place::small(result)
    }

    pub fn float(&mut self, arithmetic: Arithmetic, left: &Place, right: &Place) -> Place {
        let operation = match arithmetic {
            Arithmetic::Add => Binary::Add,
            Arithmetic::Subtract => Binary::Subtract,
            Arithmetic::Multiply => Binary::Multiply,
            _ => Binary::Divide,
        };
        let (a, b) = (self.unboxed(left), self.unboxed(right));
        Place::Float(self.code.binary(operation, a, b).into())
    }
}
