//! Sample operands for one overload, as source code, for probing a builtin or proposing examples.

use super::super::{overloads, runner};
use super::{Cases, Operand, Series, WritableTypes};
use crate::check::Target;
use crate::interpreter::{Builtin, Type, Value};

/// Draws for each list of operands that is asked for, since small ones repeat.
const DRAWS: usize = 8;

/// Up to `count` distinct lists of operands that suit `builtin`, each as code that pushes it, with
/// the plain and edge cases first. Empty if the interpreter cannot write them.
pub fn sample_operands(
    target: &Target,
    builtin: &Builtin,
    arity_if_unknown: usize,
    count: usize,
    seed: u64,
) -> Vec<Vec<String>> {
    let types = overloads::operand_types(target, builtin);
    let types = types.unwrap_or_else(|| vec![Type::Any; arity_if_unknown]);
    let cases =
        WritableTypes::of(target).and_then(|writable| Cases::typed(target, &types, &writable));
    let Some(cases) = cases else {
        return Vec::new();
    };
    let mut series = Series::gentle(&cases, seed);
    let functions = runner::functions(target);
    let mut samples: Vec<Vec<String>> = Vec::new();
    for (nth, case) in std::iter::repeat_with(|| series.next_case(&[]))
        .take(count.saturating_mul(DRAWS))
        .enumerate()
    {
        let function = Value::Code(functions[nth % functions.len()].clone());
        let written = (cases.operands.iter().zip(&case.operands)).map(|(operand, value)| {
            let is_function = *operand == Operand::One(Type::Code);
            target
                .interpreter
                .write_value(if is_function { &function } else { value })
        });
        let written: Option<Vec<String>> = written.collect();
        samples.extend(written.filter(|it| !samples.contains(it)));
        if samples.len() == count {
            break;
        }
    }
    samples
}
