//! Strings, and conversions to and from them.

use std::mem::take;

use super::Builtin;
use super::control::next_string;
use crate::lang::foam::dictionary::parse_integer;
use crate::lang::foam::value::{Block, Text, Value};
use crate::runtime::words::words;
use crate::runtime::{Fault, Int, Meter, Result};

pub const WORDS: &[Builtin] = words! { vm;
    "| |"  () { [Text::made(" ".into(), &mut vm.host.meter)?] };
    "|\n|" () { [Text::made("\n".into(), &mut vm.host.meter)?] };

    ">#"  (digits: string) { [integer(digits, &mut vm.host.meter)?] };
    "#"   () {
        let digits = next_string(&mut vm.frames)?;
        let number = integer(digits, &mut vm.host.meter);
        [number.map_err(|fault| fault.in_builtin("#", &[Value::from(digits.clone())]))?]
    };
    ">\"" (number: number) {
        let mut digits = String::new();
        number.write(&mut digits, &mut vm.host.meter)?;
        [Text::made(digits, &mut vm.host.meter)?]
    };

    "`"  (value: any) { [Text::made(value.written(&mut vm.host.meter)?, &mut vm.host.meter)?] };
    "`*" (value: any) {
        let meter = &mut vm.host.meter;
        [match take(value) {
            string @ Value::Str(_) => {
                let quote = Text::made("'".into(), meter)?;
                Block::collect([quote.into(), string].into_iter(), meter)?
            }
            other => Block::collect([other].into_iter(), meter)?,
        }]
    };
};

fn integer(digits: &str, meter: &mut Meter) -> Result<Int> {
    meter.allocate::<u8>(digits.len())?;
    parse_integer(digits.trim(), meter)?.ok_or_else(|| Fault::new("the string is no integer"))
}
