//! Input, output, the clock and random numbers.

use crate::lang::ostrich::machine::Machine;
use crate::lang::ostrich::value::Value;
use crate::runtime::{Fault, Result};

pub fn print(machine: &mut Machine, a: &Value) -> Result<()> {
    let text = a.text(&mut machine.host.meter)?;
    machine.host.print(&text)
}

pub fn read_line(machine: &mut Machine) -> Result<Value> {
    let line = machine.host.input().line();
    let line = line.ok_or_else(|| Fault::new("the input has ended"))?;
    Value::string(&line, &mut machine.host.meter)
}

pub fn read_all(machine: &mut Machine) -> Result<Value> {
    let rest = machine.host.input().rest();
    Value::string(&rest, &mut machine.host.meter)
}

pub fn time(machine: &mut Machine) -> Result<Value> {
    Ok(Value::Float(machine.host.now().as_secs_f64()))
}

pub fn random(machine: &mut Machine) -> Result<Value> {
    Ok(Value::Float(machine.host.rng().f64()))
}
