//! Standard input and output, and files.

use super::Builtin;
use crate::lang::postrun::files::STDIN;
use crate::lang::postrun::machine::Machine;
use crate::lang::postrun::text::Text;
use crate::lang::postrun::value::Value;
use crate::runtime::list::write_spaced;
use crate::runtime::words::words;
use crate::runtime::{Result, StackValue};

/// What a read gives when nothing is left.
const END: Value = Value::Int(-1);

pub const WORDS: &[Builtin] = words! { vm;
    "print" (value: any) {
        let mut text = String::new();
        match value {
            Value::Str(string) => text = string.encoded(&mut vm.host.meter)?,
            other => other.write(&mut text, &mut vm.host.meter)?,
        }
        vm.host.print(&text)?;
    };
    "lf" () { vm.host.print("\n")? };
    "stackdump" () {
        let mut line = String::new();
        write_spaced(vm.stack.iter(), &mut line, &mut vm.host.meter)?;
        vm.host.print(&(line + "\n"))?;
    };

    "getc" () { [read(STDIN, vm)?] };
    "getline" () {
        [match vm.host.input().line() {
            Some(line) => Text::copy(&line, &mut vm.host.meter)?.into(),
            None => END,
        }]
    };

    "fopen" (name: string) { [vm.files.open(&name.encoded(&mut vm.host.meter)?, &mut vm.host)?] };
    "fprint" (handle: int, string: string) {
        vm.files.write(*handle, &string.encoded(&mut vm.host.meter)?, &mut vm.host)?;
    };
    "flf" (handle: int) { vm.files.write(*handle, "\n", &mut vm.host)? };
    "fgetc" (handle: int) { [read(*handle, vm)?] };
};

fn read(handle: i64, vm: &mut Machine) -> Result<Value> {
    Ok(match vm.files.read(handle, &mut vm.host)? {
        Some(character) => vm.characters.text(character, &mut vm.host.meter)?.into(),
        None => END,
    })
}
