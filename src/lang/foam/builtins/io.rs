//! Printing, and reading standard input.

use super::Builtin;
use super::control::next_string;
use crate::lang::foam::dictionary::parse_integer;
use crate::lang::foam::value::{Text, Value};
use crate::runtime::words::words;
use crate::runtime::{Fault, Host, Int, Result};

pub const WORDS: &[Builtin] = words! { vm;
    ".\"" (string: string) { vm.host.print(string)? };
    "<"   (string: string) { print_line(string, &mut vm.host)? };
    ".'"  () { vm.host.print(next_string(&mut vm.frames)?)? };
    "<'"  () { print_line(next_string(&mut vm.frames)?, &mut vm.host)? };
    ".#"  (number: number) { print_written(&number.clone().into(), &mut vm.host)? };
    "."   (value: any) { print_written(value, &mut vm.host)? };

    "," () {
        let next = vm.host.input().char().ok_or_else(|| Fault::new("the input has ended"))?;
        [Text::made(next.into(), &mut vm.host.meter)?]
    };
    ",*" () {
        let rest = vm.host.input().rest();
        vm.host.meter.allocate::<u8>(rest.len())?;
        [Text::made(rest, &mut vm.host.meter)?]
    };
    ";#" () { [read_integer(&mut vm.host)?] };
};

fn print_line(line: &str, host: &mut Host) -> Result<()> {
    host.print(line)?;
    host.print("\n")
}

fn print_written(value: &Value, host: &mut Host) -> Result<()> {
    let text = value.written(&mut host.meter)?;
    host.print(&text)
}

/// Skips input up to the next integer, and reads it.
fn read_integer(host: &mut Host) -> Result<Int> {
    let input = host.input();
    // Input comes in whole lines, so a number is never split between two pieces.
    let spelled = loop {
        let text = input.available();
        let Some(first) = text.find(|next: char| next.is_ascii_digit()) else {
            match text.len() {
                0 => break String::new(),
                skipped => input.consume(skipped),
            }
            continue;
        };
        let end = first + text[first..].bytes().take_while(u8::is_ascii_digit).count();
        let start = first - usize::from(text[..first].ends_with('-'));
        let spelled = text[start..end].to_owned();
        input.consume(end);
        break spelled;
    };
    let number = parse_integer(&spelled, &mut host.meter)?;
    number.ok_or_else(|| Fault::new("the input has no integer left"))
}
