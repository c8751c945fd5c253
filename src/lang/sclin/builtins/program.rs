//! The program's own lines, its labels and its variables.

use std::rc::Rc;

use super::folding::visit_atoms;
use super::prelude::*;
use crate::lang::sclin::parser::Meaning;
use crate::lang::sclin::scope::{Binding, Level, Line};

pub const BUILTINS: &[Definition] = &[
    control("@", 0, |m| m.call_line(m.relative_line(0))),
    control(";", 0, |m| m.call_line(m.relative_line(1))),
    control(";;", 0, |m| m.call_line(m.relative_line(-1))),
    control("@@", 1, |m| pop_index(m).and_then(|line| m.call_line(line))),
    control("@~", 1, |m| {
        pop_index(m).and_then(|offset| m.call_line(m.relative_line(offset)))
    }),
    constant("g@", |m| Ok(line_text(m, m.relative_line(0)))),
    constant("g;", |m| Ok(line_text(m, m.relative_line(1)))),
    constant("g;;", |m| Ok(line_text(m, m.relative_line(-1)))),
    unary("g@@", [Whole], |m, [line]| {
        m.index(&line).map(|line| line_text(m, line))
    }),
    unary("g@~", [Whole], |m, [offset]| {
        let offset = m.index(&offset)?;
        Ok(line_text(m, m.relative_line(offset)))
    }),
    constant("$LINE", |m| Ok(m.context.line.into())),
    constant("$L", |m| Ok(m.context.line.into())),
    constant("$L*", |m| {
        m.host.meter.allocate::<Value>(m.lines.len() + BOXED)?;
        Ok(Vec::from_iter(m.lines.iter().map(|line| line.to_value())).into())
    }),
    constant("$FILE", |m| {
        Ok(m.host.program_path().map_or(Value::Un, Value::from))
    }),
    effect("@$", 1, |m| pop_ids(m, Level::Local)),
    effect(")#", 1, |m| pop_ids(m, Level::Local)),
    effect("@$$", 1, |m| pop_ids(m, Level::Global)),
    effect(")##", 1, |m| pop_ids(m, Level::Global)),
    unary("@:", [Whole], |m, [id]| {
        Ok(bind_id(m, Level::Local, id)?.to_value())
    }),
    unary("@::", [Whole], |m, [id]| {
        Ok(bind_id(m, Level::Global, id)?.to_value())
    }),
    unary("@;", [Whole], |m, [id]| {
        bind_id(m, Level::Local, id)?.function(m).map(Value::Fn)
    }),
    unary("@;;", [Whole], |m, [id]| {
        bind_id(m, Level::Global, id)?.function(m).map(Value::Fn)
    }),
    control("@#", 1, |m| call_id(m, Level::Local)),
    control("@##", 1, |m| call_id(m, Level::Global)),
    effect("->", 1, bind_variables),
    effect(")=", 1, bind_variables),
    constant("$ENV", environment),
];

fn pop_index(m: &mut Machine) -> Result<i64> {
    let index = m.pop();
    m.index(&index)
}

fn line_text(m: &Machine, number: i64) -> Value {
    m.line(number).map_or(Value::Un, |line| line.to_value())
}

fn bind_id(m: &mut Machine, level: Level, id: Value) -> Result<Rc<Line>> {
    let name = m.text(id)?;
    m.bind_id(level, &name)
}

fn call_id(m: &mut Machine, level: Level) -> Result<Flow> {
    let id = m.pop();
    bind_id(m, level, id)?.function(m).map(Flow::Call)
}

fn pop_ids(m: &mut Machine, level: Level) -> Result<()> {
    let ids = m.pop();
    visit_atoms(m, ids, &mut |m, atom| {
        for token in m.function(atom)?.tokens() {
            bind_id(m, level, token.clone())?;
        }
        Ok(())
    })
}

fn bind_variables(m: &mut Machine) -> Result<()> {
    let names = m.pop();
    let names = m.function(names)?;
    m.require(names.tokens().len())?;
    m.meter().charge(names.tokens().len())?;
    let values = m.stack.split_off(m.stack.len() - names.tokens().len());
    for (name, value) in names.tokens().iter().zip(values) {
        let symbol = match name {
            Value::Cmd(command) if let Meaning::Word(symbol, _) = command.meaning => symbol,
            other => m.text(other.clone()).map(|name| m.symbols.of(&name))?,
        };
        m.bind(Level::Local, symbol, Binding::Variable(value))?;
    }
    Ok(())
}

fn environment(m: &mut Machine) -> Result<Value> {
    let mut map = Map::default();
    for (&symbol, binding) in m.context.locals.clone().unwrap_or_default().iter() {
        if let Binding::Variable(value) = binding {
            map.insert(m, m.symbols.name(symbol).into(), value.clone())?;
        }
    }
    Ok(map.into())
}
