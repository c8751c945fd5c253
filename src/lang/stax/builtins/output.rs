//! Printing, and the program's arguments.

use crate::lang::stax::array::Array;
use crate::lang::stax::machine::{Flow, Machine};
use crate::lang::stax::text;
use crate::lang::stax::value::Value;
use crate::runtime::{Meter, Result};

overloads! { |machine, meter, rest|
    "p" (a: any) => machine.print(&a)?;
    "P" (a: any) => machine.print_line(&a)?;
    "q" [any] => print_top(machine, Machine::print)?;
    "Q" [any] => print_top(machine, Machine::print_line)?;
    "| " () => machine.print_text(" ")?;
    "|P" () => machine.end_line()?;
    "|." () => machine.print_text("\r")?;
    "|:" () => machine.print_text("\x0c")?;
    "|`" () => {};
    "|," () => {};
    "|u" (a: arr) => uneval(a, meter)?;
    "|V" () => arguments(machine)?;
}

fn print_top(machine: &mut Machine, print: fn(&mut Machine, &Value) -> Result<()>) -> Flow {
    let top = machine.peek()?;
    Ok(print(machine, &top)?)
}

fn uneval(array: Array, meter: &mut Meter) -> Result<Array> {
    let mut text = String::new();
    write_bracketed(&array.into(), &mut text, meter)?;
    Array::of_text(&text, meter)
}

fn write_bracketed(value: &Value, text: &mut String, meter: &mut Meter) -> Result<()> {
    let Value::Arr(array) = value else {
        return text::write_long(value, text, meter);
    };
    meter.grow::<u8>(text.len(), size_of::<Value>())?;
    text.push('[');
    for (index, item) in array.iter().enumerate() {
        text.extend((index > 0).then_some(", "));
        meter.nested(|meter| write_bracketed(item, text, meter))?;
    }
    text.push(']');
    Ok(())
}

fn arguments(machine: &mut Machine) -> Result<Array> {
    let arguments = machine.host.args().to_vec();
    Array::map(&arguments, machine.meter(), |argument, meter| {
        Array::of_text(argument, meter)
    })
}
