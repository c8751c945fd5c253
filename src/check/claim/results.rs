//! Whether the stack after a builtin is what a signature or a formula says.

use std::borrow::Cow;

use super::evidence::{Flaw, InputResult, Unusable};
use super::formula::{self, Formula, Semantics};
use super::operands::{Case, is_harsh};
use super::runner::ProgramRun;
use super::{ClaimTest, inputs, types, unreadable, written};
use crate::interpreter::Value;
use crate::spec::claim::{Count, Effect, Expr, Shape, Slot};

/// The right side of an effect, prepared for comparison with what runs leave.
pub struct ExpectedResults<'a> {
    test: &'a ClaimTest<'a>,
    effect: &'a Effect,
    pub semantics: Semantics,
    /// For each result, its formula if it has one that can be evaluated.
    formulas: Vec<Option<Formula>>,
    /// Whether results must equal the values of their formulas. If not, a formula only says that
    /// there is a result at its position.
    evaluates: bool,
}

/// What is expected at one position on the stack.
enum ExpectedValue<'a> {
    Exactly(Cow<'a, Value>, &'a Slot),
    Like(&'a Slot),
    AnyNumber(&'a Slot),
}

impl<'a> ExpectedResults<'a> {
    /// An error says why the claim cannot be checked.
    pub fn new(
        test: &'a ClaimTest,
        effect: &'a Effect,
        semantics: Semantics,
    ) -> Result<Self, String> {
        let mut results = Self {
            test,
            effect,
            semantics,
            formulas: Vec::new(),
            evaluates: test.is_about_values() || effect.is_picture(),
        };
        for slot in &effect.leaves {
            types::of_slot(test.runner.target, slot).map_err(inputs::unknown_type)?;
            let operand = |name: &str| results.operand_in_formula(name);
            let formula = match slot
                .formula()
                .map(|it| Formula::compile(it, semantics, &operand))
            {
                Some(Err(reason)) if results.evaluates => return Err(unreadable(&reason)),
                compiled => compiled.and_then(Result::ok),
            };
            results.formulas.push(formula);
        }
        Ok(results)
    }

    /// Runs the builtin on `case`, which `pushed` pushes.
    pub fn test(&self, case: &Case, pushed: &[String]) -> InputResult {
        self.judge(case, || self.test.runner.run(pushed, &self.test.word))
    }

    pub fn judge(&self, case: &Case, run: impl FnOnce() -> ProgramRun) -> InputResult {
        let Some((wanted, output)) = self.wanted(case) else {
            return InputResult::Unusable(Unusable::Undefined);
        };
        // The formula of a signature shows where a result would not fit, or would take long.
        if !self.evaluates && case.is_harsh() && !self.is_defined(case) {
            return InputResult::Unusable(Unusable::Undefined);
        }
        let ran = match InputResult::unless_raised(run()) {
            Ok(ran) => ran,
            Err(InputResult::Fails(mut crash)) if self.evaluates => {
                crash.flaw = Flaw::Raises;
                return InputResult::Fails(crash);
            }
            Err(verdict) => return verdict,
        };
        let runner = self.test.runner;
        let flaw = match runner.keeps_below(case, &ran) {
            true => self.flaw(&wanted, &ran.stack[case.below.len()..], case, &ran),
            false => Some((
                Flaw::ReachesBelow,
                "it changes the stack below its operands".into(),
            )),
        };
        let Some((flaw, reason)) = flaw else {
            return match output {
                Some(text) => self.judge_output(&text, ran),
                None => InputResult::Holds,
            };
        };
        // An input for which a formula in the signature is undefined is outside the builtin's
        // domain, so it refutes nothing.
        if flaw != Flaw::Type && !self.is_defined(case) {
            return InputResult::Unusable(Unusable::Undefined);
        }
        // A fraction that is too long for a `Value` has become a float.
        let is_long_fraction =
            |it: &String| it.contains('/') && it.len() > i128::MAX.ilog10() as usize;
        if flaw == Flaw::Type
            && case.is_harsh()
            && ran.answer.stack.iter().flatten().any(is_long_fraction)
        {
            return InputResult::Unusable(Unusable::Undefined);
        }
        // Some languages give nil where others raise.
        if flaw == Flaw::Type && ran.stack.last() == Some(&Value::Nil) {
            return InputResult::Unusable(Unusable::Other(
                "it gives nil on nearly every generated input",
            ));
        }
        let is_lost = |it: &ExpectedValue| matches!(it, ExpectedValue::Exactly(value, _) if is_harsh(value) && !runner.reads_back(value));
        if case.is_harsh() && wanted.iter().any(is_lost) {
            return InputResult::Unusable(Unusable::Undefined);
        }
        InputResult::fails(flaw, reason, self.expected(case), ran)
    }

    /// Whether every formula among the results has a value.
    pub fn is_defined(&self, case: &Case) -> bool {
        (self.formulas.iter().flatten()).all(|it| it.evaluate(&case.operands).is_some())
    }

    /// The values of the formulas among the results, if there are any and each has one.
    pub fn values(&self, operands: &[Value]) -> Option<Vec<Value>> {
        let values = (self.formulas.iter().flatten()).map(|it| it.evaluate(operands));
        values
            .collect::<Option<Vec<_>>>()
            .filter(|it| !it.is_empty())
    }

    /// The stack that the builtin should leave, as a report shows it.
    pub fn expected(&self, case: &Case) -> String {
        let (runner, wanted) = (self.test.runner, self.wanted(case).unwrap_or_default().0);
        let below = case.below.iter().map(|it| runner.show(it));
        let expected = below.chain(wanted.iter().map(|wanted| match wanted {
            ExpectedValue::Exactly(value, _) => runner.show(value),
            ExpectedValue::Like(slot) | ExpectedValue::AnyNumber(slot) => slot.text.clone(),
        }));
        expected.collect::<Vec<_>>().join(" ")
    }

    /// What the builtin should leave on the stack for `case`, and what it should print.
    fn wanted<'c>(&'c self, case: &'c Case) -> Option<(Vec<ExpectedValue<'c>>, Option<Value>)> {
        let (mut wanted, mut output) = (Vec::new(), None);
        for (slot, formula) in self.effect.leaves.iter().zip(&self.formulas) {
            let Some(formula) = formula.as_ref().filter(|_| self.evaluates) else {
                self.push_expected(slot, case, &mut wanted);
                continue;
            };
            let exactly = |value| ExpectedValue::Exactly(Cow::Owned(value), slot);
            match (slot.count, formula.evaluate(&case.operands)?) {
                (Count::One, value) => wanted.push(exactly(value)),
                (Count::Any, Value::List(values)) => wanted.extend(values.into_iter().map(exactly)),
                (Count::Any, _) => return None,
                (Count::Zero, text) => output = Some(text),
            }
        }
        Some((wanted, output))
    }

    fn push_expected<'c>(
        &self,
        slot: &'c Slot,
        case: &'c Case,
        wanted: &mut Vec<ExpectedValue<'c>>,
    ) {
        let exactly = |value| ExpectedValue::Exactly(Cow::Borrowed(value), slot);
        match (
            slot.count,
            self.repeated_operand(slot).map(|at| &case.operands[at]),
        ) {
            (Count::Any, Some(Value::List(members))) => wanted.extend(members.iter().map(exactly)),
            (Count::Any, _) => wanted.push(ExpectedValue::AnyNumber(slot)),
            (Count::One, Some(operand)) => wanted.push(exactly(operand)),
            (Count::One, None) => wanted.push(ExpectedValue::Like(slot)),
            (Count::Zero, _) => {}
        }
    }

    fn flaw(
        &self,
        wanted: &[ExpectedValue],
        values: &[Value],
        case: &Case,
        ran: &ProgramRun,
    ) -> Option<(Flaw, String)> {
        let is_open = |wanted: &ExpectedValue| matches!(wanted, ExpectedValue::AnyNumber(_));
        let first_open = wanted.iter().position(is_open);
        let fixed = wanted.iter().filter(|wanted| !is_open(wanted)).count();
        if values.len() < fixed || first_open.is_none() && values.len() > fixed {
            let least = if first_open.is_some() {
                "at least "
            } else {
                ""
            };
            let noun = if values.len() == 1 { "value" } else { "values" };
            return Some((
                Flaw::Count,
                format!("it leaves {} {noun}, not {least}{fixed}", values.len()),
            ));
        }
        // Results are matched from both ends, up to the first slot that stands for any number of
        // values.
        let front = first_open.unwrap_or(wanted.len());
        let back = wanted[front..]
            .iter()
            .rev()
            .take_while(|wanted| !is_open(wanted))
            .count();
        let middle = match &wanted[front..wanted.len() - back] {
            [only] => values[front..values.len() - back]
                .iter()
                .map(|it| (only, it))
                .collect(),
            _ => Vec::new(),
        };
        let ends = (wanted.iter().zip(values).take(front))
            .chain(wanted.iter().rev().zip(values.iter().rev()).take(back));
        ends.chain(middle).find_map(|(wanted, value)| match wanted {
            ExpectedValue::Exactly(expected, slot) => (!self.is_result(expected, value, slot))
                .then(|| {
                    (
                        Flaw::Value,
                        format!("it does not leave `{}` there", slot.text),
                    )
                }),
            ExpectedValue::Like(slot) | ExpectedValue::AnyNumber(slot) => {
                (!self.fits(slot, value, case, ran)).then(|| {
                    (
                        Flaw::Type,
                        format!("it leaves a value that is no `{}`", slot.text),
                    )
                })
            }
        })
    }

    fn is_result(&self, expected: &Value, actual: &Value, slot: &Slot) -> bool {
        // Rounding to some decimal places is often formatting, with text for a result.
        let rounds = slot.formula().and_then(|it| it.arguments_of("round"));
        let numeral = rounds
            .filter(|it| it.len() == 2)
            .and_then(|_| formula::text_of(actual, self.semantics));
        let numeral = numeral.map(|text| written::parse(&text));
        self.test
            .runner
            .is_same_value(expected, numeral.as_ref().unwrap_or(actual))
    }

    fn fits(&self, slot: &Slot, value: &Value, case: &Case, ran: &ProgramRun) -> bool {
        let runner = self.test.runner;
        let is_of = |shape: &Shape| match types::of_shape(runner.target, shape) {
            Ok(Some(of)) if !matches!(shape, Shape::Converted(_)) => {
                runner.admits(&of, value, ran.is_parsed)
            }
            _ => true,
        };
        let fits_itself = match (&slot.shape, self.repeated_operand(slot)) {
            (_, Some(at)) => runner.is_same_value(&case.operands[at], value),
            (Shape::Unstated, _) => (slot.name.as_deref())
                .and_then(|word| types::type_named(runner.target, word))
                // In `( -- block )`, a type that the language lacks is a name.
                .filter(|of| {
                    !self.effect.is_comment
                        || self.test.writable.narrow(runner.target, of).is_some()
                })
                .is_none_or(|of| runner.admits(&of, value, ran.is_parsed)),
            (Shape::OneOf(choices), _) => choices.iter().any(|choice| match choice.formula() {
                Some(Expr::Int(int)) => runner.is_same_value(&Value::Int(*int), value),
                _ => self.fits(choice, value, case, ran),
            }),
            (Shape::Holding(container, content), _) => {
                is_of(container)
                    && (**container == Shape::Unstated || self.holds(content, value, case, ran))
            }
            (shape, _) => is_of(shape),
        };
        let fits_each = |items: &[Value]| items.iter().all(|it| self.fits(slot, it, case, ran));
        let may_nest = || {
            case.operands
                .iter()
                .any(|it| elements(it).is_some() || matches!(it, Value::Map(_)))
        };
        fits_itself || slot.vectorised && may_nest() && elements(value).is_some_and(fits_each)
    }

    /// Whether the elements of a container match `content`. A single slot applies to every element.
    fn holds(&self, content: &[Slot], container: &Value, case: &Case, ran: &ProgramRun) -> bool {
        elements(container).is_none_or(|items| match content {
            [each] if each.count == Count::One => {
                items.iter().all(|it| self.fits(each, it, case, ran))
            }
            _ => {
                let mut wanted = Vec::new();
                content
                    .iter()
                    .for_each(|slot| self.push_expected(slot, case, &mut wanted));
                self.flaw(&wanted, items, case, ran).is_none()
            }
        })
    }

    fn judge_output(&self, expected: &Value, ran: ProgramRun) -> InputResult {
        let Some(expected) = formula::text_of(expected, self.semantics) else {
            return InputResult::Unusable(Unusable::Undefined);
        };
        if ran.answer.output == expected {
            return InputResult::Holds;
        }
        let printed = ran.answer.output.clone();
        InputResult::fails(Flaw::Output, "it prints something else", expected, ran).showing(printed)
    }

    /// The position of the operand that `result` repeats by name. The result is a new value instead
    /// if its name is a type word, or if its type or count differs from the operand's.
    fn repeated_operand(&self, result: &Slot) -> Option<usize> {
        let name = result.name.as_deref()?;
        let at = self.operand_named(name)?;
        let operand = &self.effect.takes[at];
        let is_same = operand.count == result.count
            && (result.shape == Shape::Unstated || result.shape == operand.shape)
            && types::type_named(self.test.runner.target, name).is_none();
        is_same.then_some(at)
    }

    /// The position of the operand called `name`. One that states only its type is called by its
    /// position: `a`, `b` and so on.
    fn operand_named(&self, name: &str) -> Option<usize> {
        let takes = &self.effect.takes;
        if takes.iter().any(|it| it.name.as_deref() == Some(name)) {
            return only(takes, |it| it.name.as_deref() == Some(name));
        }
        let [letter] = name.as_bytes() else {
            return None;
        };
        let mut singles: Vec<_> = (takes.iter().enumerate())
            .filter(|(_, it)| it.count == Count::One)
            .collect();
        if self.effect.top_first {
            singles.reverse();
        }
        let (at, operand) = *singles.get(usize::from(letter.checked_sub(b'a')?))?;
        self.is_anonymous(operand).then_some(at)
    }

    /// A formula may also call an operand by its type, and a sole unnamed one by any letter.
    fn operand_in_formula(&self, name: &str) -> Option<usize> {
        let (takes, target) = (&self.effect.takes, self.test.runner.target);
        let is_variable = name.len() == 1 && formula::constant(name).is_none();
        let is_sole = matches!(&takes[..], [operand] if self.is_anonymous(operand));
        let names = || {
            self.effect
                .leaves
                .iter()
                .filter_map(Slot::formula)
                .flat_map(|it| it.names())
        };
        let is_alone = || names().all(|it| it == name || formula::constant(it).is_some());
        (self.operand_named(name))
            .or_else(|| only(takes, |it| types::word_of(target, it) == Some(name)))
            .or_else(|| (is_variable && is_sole && is_alone()).then_some(0))
    }

    fn is_anonymous(&self, operand: &Slot) -> bool {
        let is_type = |word| types::type_named(self.test.runner.target, word).is_some();
        operand.text != "_" && operand.name.as_deref().is_none_or(is_type)
    }
}

/// The position of the one slot that passes `test`.
fn only(slots: &[Slot], test: impl Fn(&Slot) -> bool) -> Option<usize> {
    let first = slots.iter().position(&test)?;
    (!slots[first + 1..].iter().any(test)).then_some(first)
}

/// The elements of a list, lazy or not.
fn elements(value: &Value) -> Option<&[Value]> {
    match value {
        Value::List(items) => Some(items),
        Value::Tagged(_, content) => match &**content {
            Value::List(items) => Some(items),
            _ => None,
        },
        _ => None,
    }
}
