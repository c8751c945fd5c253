//! Claims in a language with no stack, whose builtins are called with their operands.

use super::effect::as_written;
use super::runner::{ProgramRun, ProgramRunner};
use super::{ClaimTest, Conclusion};
use crate::interpreter::Answer;
use crate::spec::claim::Effect;
use crate::template::fill;

/// Tests a call with each number of the arguments that may be left out.
pub fn check(test: &ClaimTest, effect: &Effect) -> Result<Conclusion, String> {
    if !matches!(effect.counts()[1], None | Some(1)) {
        return Err("a call leaves one value, and it states another number".to_owned());
    }
    // A formula is about all the operands.
    let optional = effect
        .call
        .filter(|_| !effect.has_formula())
        .map_or(0, |it| it.optional);
    let mut conclusion = Ok(0);
    for left_out in (0..=optional.min(effect.takes.len())).rev() {
        let mut shorter = effect.clone();
        shorter.takes.truncate(effect.takes.len() - left_out);
        match as_written(test, &shorter) {
            Ok(Conclusion::Holds(inputs)) => {
                conclusion = conclusion.map(|earlier| earlier + inputs)
            }
            // An optional argument often needs a value that cannot be generated.
            Err(_) if left_out < optional => {}
            Err(reason) => conclusion = Err(reason),
            other => return other,
        }
    }
    conclusion.map(Conclusion::Holds)
}

impl ProgramRunner<'_> {
    pub fn call(&self, template: &str, operands: &[String], name: &str) -> String {
        let (name, arguments) = match operands.split_first().filter(|_| self.has_receiver.get()) {
            // `7.abs` would be read as a number.
            Some((receiver, rest)) if receiver.ends_with(char::is_numeric) => {
                (format!("({receiver}).{name}"), rest)
            }
            Some((receiver, rest)) => (format!("{receiver}.{name}"), rest),
            None => (name.to_owned(), operands),
        };
        fill_call(template, &name, arguments)
    }

    /// Runs code that only pushes or shows one operand, `in_call` with no name or else bare.
    pub fn show_operand(&self, operand: &str, in_call: bool) -> ProgramRun {
        let program = match self.target.conventions.call.as_deref().filter(|_| in_call) {
            Some(call) => fill_call(call, "", &[operand.to_owned()]),
            None => self.target.interpreter.program(&[operand]),
        };
        self.run_with(&self.settings, program)
    }

    /// Whether a name with letters added is one unknown word, and not several builtins.
    pub fn names_are_words(&self) -> bool {
        self.target.conventions.call.is_some()
    }
}

fn fill_call(template: &str, name: &str, arguments: &[String]) -> String {
    // Where no bracket follows the name, as in Lisp or a shell, spaces set arguments apart.
    let is_spaced = template.contains("{name} {args}");
    fill(template, |part| match part {
        "name" => Some(name.to_owned()),
        "args" => Some(arguments.join(if is_spaced { " " } else { ", " })),
        _ => None,
    })
}

/// What a call gave, in written form: the top of a server's stack, the value that a REPL shows, or
/// else what was printed. A call that shows nothing gave nil.
pub fn result_of(answer: &mut Answer) -> String {
    let on_stack = answer.stack.take().and_then(|mut it| it.pop());
    let shown = on_stack.or(answer.value.take()).filter(|it| !it.is_empty());
    shown.unwrap_or_else(|| match std::mem::take(&mut answer.output) {
        printed if printed.is_empty() => "nil".to_owned(),
        printed => printed.strip_suffix('\n').unwrap_or(&printed).to_owned(),
    })
}
