//! Blocks as code: running them, defining words, and reaching into frames.

use std::iter::once;
use std::mem::take;

use super::Builtin;
use super::blocks::below;
use super::numbers::count;
use crate::lang::foam::dictionary::Meaning;
use crate::lang::foam::frames::Frames;
use crate::lang::foam::machine::{Machine, Work};
use crate::lang::foam::value::{Block, Text, Value};
use crate::runtime::words::words;
use crate::runtime::{Fault, Result};

pub const WORDS: &[Builtin] = words! { vm;
    "~"  (code: block) { vm.frames.enter(code.clone(), &vm.host.meter)? };
    "~*" (code: block) { vm.frames.current.prepend(code.iter(), &mut vm.host.meter)? };
    ":%" (&items: block, &code: block) {
        vm.host.meter.allocate::<Value>(items.len())?;
        let results = Vec::with_capacity(items.len());
        each(items.clone(), code.clone(), Some(results), vm)?;
    };
    ":/" (&items: block, &code: block) { each(items.clone(), code.clone(), None, vm)? };
    "~#~" (&first: block, &second: block, &shared: number) {
        both(first.clone(), second.clone(), count(shared), vm)?;
    };

    "=." (code: block, name: string) {
        *vm.dictionary.meaning(name, &mut vm.host.meter)? = Meaning::Definition(code.clone());
    };
    "->" (value: any) {
        let name = next_string(&mut vm.frames)?;
        *vm.dictionary.meaning(name, &mut vm.host.meter)? = Meaning::Constant(take(value));
    };

    "'"    () { [vm.frames.current.take()?.clone()] };
    ",@"   () { [vm.frames.caller()?.take()?.clone()] };
    ",@*"  () { [vm.frames.caller()?.rest(&mut vm.host.meter)?] };
    ",@*'" () { [vm.frames.current.rest(&mut vm.host.meter)?] };
    ".@"   (item: any) { vm.frames.caller()?.prepend(once(&*item), &mut vm.host.meter)? };
    ".@*"  (items: block) { vm.frames.caller()?.prepend(items.iter(), &mut vm.host.meter)? };
};

/// Takes the next item off the current frame, for a builtin that needs a string there.
pub fn next_string(frames: &mut Frames) -> Result<&Text> {
    match frames.current.take()? {
        Value::Str(string) => Ok(string),
        _ => Err(Fault::new("the item after it must be a string")),
    }
}

/// Starts the loop of `:%` or `:/`, whose two operands are still on the stack.
fn each(items: Block, code: Block, results: Option<Vec<Value>>, vm: &mut Machine) -> Result<()> {
    let height = below(&vm.stack, 2)?;
    let top = match items.front().cloned() {
        Some(first) => {
            let work = Work::Each {
                items,
                next: 1,
                results,
            };
            vm.schedule(code.clone(), code, work)?;
            Some(first)
        }
        None => results.map(|none| Block::from(none).into()),
    };
    vm.stack.truncate(height);
    vm.stack.extend(top);
    Ok(())
}

/// Starts `~#~`, whose three operands are still on the stack, above the `shared` values.
fn both(first: Block, second: Block, shared: usize, vm: &mut Machine) -> Result<()> {
    let start = below(&vm.stack, shared.saturating_add(3))?;
    vm.host.meter.allocate::<Value>(shared)?;
    let copies = vm.stack[start..][..shared].to_vec();
    vm.schedule(first, second, Work::Once(copies))?;
    vm.stack.truncate(start + shared);
    Ok(())
}
