//! A well-known operation that a description names in words.

use super::effect::EffectTest;
use super::evidence::Flaw;
use super::formula::{Domain, Semantics};
use super::operands::{Cases, Operand};
use super::{ClaimTest, Conclusion, NO_OPERANDS, inputs, types};
use crate::interpreter::{Type, Value};
use crate::spec::claim::Slot;
use crate::spec::claim::promise::Operation;

const QUALIFIED: &str =
    "the rest of the description may change that meaning, so this is only a warning";

/// It is enough that one of the `readings` holds.
pub fn check(
    test: &ClaimTest,
    readings: &[Operation],
    is_qualified: bool,
) -> Result<Conclusion, String> {
    let (mut failure, mut skip) = (None, None);
    for reading in readings {
        // A doubtful reading only explains a failure.
        if reading.doubt.is_some() && failure.is_none() {
            break;
        }
        match (check_reading(test, reading), reading.doubt, &mut failure) {
            (Ok(Conclusion::Holds(_)), Some(doubt), _) => {
                failure = failure.map(|it: Conclusion| it.doubted(doubt));
                break;
            }
            (Ok(holds @ Conclusion::Holds(_)), ..) => return Ok(holds),
            (Ok(_), Some(_), _) => {}
            // The reading that went furthest is the one that was meant.
            (Ok(other), _, Some(first)) if other.inputs() <= first.inputs() => {}
            (Ok(other), ..) => failure = Some(other),
            (Err(reason), ..) => skip = skip.or(Some(reason)),
        }
    }
    match failure {
        Some(refuted @ Conclusion::Refuted(_)) if is_qualified => Ok(refuted.doubted(QUALIFIED)),
        failure => failure.ok_or_else(|| skip.unwrap_or_default()),
    }
}

fn check_reading(test: &ClaimTest, reading: &Operation) -> Result<Conclusion, String> {
    let effect = &reading.effect;
    if !test.writable.has_stack && effect.leaves.len() != 1 {
        return Err("a call leaves one value, and this meaning another number".to_owned());
    }
    let semantics = Semantics {
        domain: Domain::Agreed,
        ..test.semantics()
    };
    match EffectTest::new(test, effect, semantics, || narrowed(test, reading))?.conclude()? {
        Conclusion::Refuted(it)
            if reading.is_arity_assumed && matches!(it.flaw, Flaw::Count | Flaw::ReachesBelow) =>
        {
            Err(NO_OPERANDS.to_owned())
        }
        conclusion => Ok(conclusion),
    }
}

/// The inputs of the signature, as far as the sentence speaks of them.
fn narrowed(test: &ClaimTest, reading: &Operation) -> Result<Cases, String> {
    let target = test.runner.target;
    let mut cases = inputs::of_effect(target, test.writable, &test.word, &reading.effect)?;
    let lacks_booleans = !test.writable.kinds.contains(&Type::Bool);
    let as_type = |slot: &Slot| {
        let usual = types::of_slot_with(&types::usual_type, slot).ok().flatten();
        match usual.unwrap_or(Type::Any) {
            Type::Bool if lacks_booleans => Type::Int,
            Type::List(item) if *item == Type::Bool && lacks_booleans => {
                Type::List(Type::Int.into())
            }
            of => of,
        }
    };
    for (operand, slots) in cases.operands.iter_mut().zip(&reading.narrowed) {
        let stated = operand.of_type().cloned().unwrap_or(Type::Code);
        let shared = slots
            .iter()
            .try_fold(stated, |all, it| types::intersection(&all, &as_type(it)));
        let shared = shared.and_then(|it| test.writable.narrow(target, &it));
        let shared = shared.ok_or("its words are about other operands than it takes")?;
        // Logic on other numbers may be done bit by bit.
        let is_flag = lacks_booleans
            && reading.narrowed.len() > 1
            && types::word_of(target, &slots[0]) == Some("bool");
        *operand = match is_flag {
            true => Operand::Among([1, 0].map(Value::Int).into()),
            false => Operand::One(shared),
        };
    }
    Ok(cases)
}
