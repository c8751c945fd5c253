//! Values as claims see them.

use dashu::rational::RBig;

use super::literal;
use super::machine::Machine;
use super::number::Num;
use super::value::Value;
use crate::interpreter::{Limits, Value as Neutral};
use crate::runtime::{Meter, Result};

/// A SEQ is shown as this many of its first items at most.
const SEQ_PREFIX: usize = 64;
/// The work that may go into computing those items, for one value on the stack.
const FORCING_STEPS: u64 = 20_000;
/// That work is done for this many values from the top of the stack.
const FORCED_VALUES: usize = 64;

/// The machine's stack, with the start of each SEQ computed.
pub fn stack(machine: &mut Machine) -> Result<Vec<Neutral>> {
    let limits = *machine.meter().limits();
    let unforced = machine.stack.len().saturating_sub(FORCED_VALUES);
    for index in unforced..machine.stack.len() {
        *machine.meter() = Meter::new(Limits {
            steps: FORCING_STEPS,
            ..limits
        });
        // A SEQ whose next item fails, or never comes, is shown as far as it got.
        let _ = force(machine, &machine.stack[index].clone());
    }
    let mut meter = Meter::new(limits);
    let shown = machine.stack.iter().map(|item| value(item, &mut meter));
    shown.collect()
}

fn force(machine: &mut Machine, value: &Value) -> Result<()> {
    if !value.is_iterable() {
        return Ok(());
    }
    let count = if value.is_seq() {
        SEQ_PREFIX
    } else {
        usize::MAX
    };
    let items = machine.items(value.clone())?;
    let items = machine.drain(items.take(count))?;
    machine.deeper(|machine| items.iter().try_for_each(|item| force(machine, item)))
}

pub fn value(shown: &Value, meter: &mut Meter) -> Result<Neutral> {
    meter.allocate::<Neutral>(1)?;
    let content = match shown {
        Value::Un => return Ok(Neutral::Nil),
        Value::Bool(truth) => return Ok(Neutral::Bool(*truth)),
        Value::Int(small) => return Ok(Neutral::Int((*small).into())),
        Value::Num(num) => return number(num, meter),
        Value::Str(text) => return string(text, meter),
        Value::Arr(array) => return list(array, meter),
        Value::Map(map) => {
            let entries = meter.nested(|meter| {
                let entry = |(key, held)| Ok((value(key, meter)?, value(held, meter)?));
                map.iter().map(entry).collect()
            });
            return entries.map(Neutral::Map);
        }
        Value::Fn(function) => return source(function.tokens(), meter).map(Neutral::Code),
        Value::Dbl(float) => Neutral::Float(*float),
        Value::Cmd(command) => string(&command.name, meter)?,
        Value::Err(error) => string(&error.message, meter)?,
        Value::Seq(seq) => {
            let mut rest = seq.clone();
            let known = std::iter::from_fn(|| rest.next_known()).take(SEQ_PREFIX);
            list(&known.collect::<Vec<_>>(), meter)?
        }
        Value::Try(outcome) | Value::Fut(outcome) => {
            meter.nested(|meter| value(&outcome.content, meter))?
        }
        Value::Task(task) => match task.known_outcome() {
            Some(outcome) => meter.nested(|meter| value(&outcome.content, meter))?,
            None => Neutral::Nil,
        },
    };
    Ok(Neutral::Tagged(shown.type_name().into(), Box::new(content)))
}

fn number(num: &Num, meter: &mut Meter) -> Result<Neutral> {
    meter.charge(num.words())?;
    let narrow = |ratio: &RBig| {
        let numerator = ratio.numerator().try_into().ok()?;
        Some(Neutral::Ratio(
            numerator,
            ratio.denominator().try_into().ok()?,
        ))
    };
    Ok(match num {
        Num::Int(int) => int.neutral(),
        Num::Ratio(ratio) if let Some(exact) = narrow(ratio) => exact,
        _ => Neutral::Float(num.to_f64()),
    })
}

fn string(text: &str, meter: &mut Meter) -> Result<Neutral> {
    meter.allocate::<u8>(text.len())?;
    Ok(Neutral::Str(text.to_owned()))
}

fn list(items: &[Value], meter: &mut Meter) -> Result<Neutral> {
    let items = meter.nested(|meter| items.iter().map(|item| value(item, meter)).collect());
    items.map(Neutral::List)
}

/// Code that does what `tokens` do.
fn source(tokens: &[Value], meter: &mut Meter) -> Result<String> {
    let words: Result<Vec<String>> = meter.nested(|meter| {
        let word = |token: &Value| match token {
            Value::Cmd(command) => meter.step().map(|()| command.name.to_string()),
            other => Ok(literal::write_value(&value(other, meter)?).unwrap_or_default()),
        };
        tokens.iter().map(word).collect()
    });
    Ok(words?.join(" "))
}
