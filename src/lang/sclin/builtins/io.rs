//! Standard input and output.

use super::prelude::*;

pub const BUILTINS: &[Definition] = &[
    constant("i>", |m| {
        let Some(line) = m.host.input().line() else {
            return Ok(Value::Un);
        };
        m.meter().allocate::<u8>(line.len())?;
        Ok(line.strip_suffix('\r').unwrap_or(&line).into())
    }),
    effect(">o", 1, print),
    effect("n>o", 1, |m| print(m).and_then(|()| m.host.print("\n"))),
    effect("f>o", 1, |m| {
        let value = m.pop();
        let form = m.form(&value)?;
        m.host.print(&(form + "\n"))
    }),
];

fn print(m: &mut Machine) -> Result<()> {
    let value = m.pop();
    let text = m.text(value)?;
    m.host.print(&text)
}
