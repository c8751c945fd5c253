//! Blocks as lists: building them, and taking them apart.

use std::mem::take;

use super::Builtin;
use super::numbers::count;
use crate::lang::foam::value::{Block, Value};
use crate::runtime::words::words;
use crate::runtime::{Fault, Int, Meter, Result};

pub const WORDS: &[Builtin] = words! { vm;
    "{_}" (a: any) { [Block::collect([take(a)].into_iter(), &mut vm.host.meter)?] };
    ",,"  (a: any, b: any) {
        [Block::collect([take(a), take(b)].into_iter(), &mut vm.host.meter)?]
    };
    "{#}" (&size: number) {
        let size = count(size);
        let start = below(&vm.stack, size.saturating_add(1))?;
        vm.stack.pop();
        [Block::collect(vm.stack.drain(start..), &mut vm.host.meter)?]
    };
    "_~" (&items: block) {
        let items = items.clone();
        vm.host.meter.grow::<Value>(vm.stack.len(), items.len())?;
        vm.stack.pop();
        vm.stack.extend(items.iter().cloned());
    };

    "++"  (&a: block, b: block) { a.append(b, &mut vm.host.meter)? };
    "_}"  (&items: block, item: any) { items.edit(1, &mut vm.host.meter)?.push_back(take(item)) };
    "{_'" (&items: block, item: any) { items.edit(1, &mut vm.host.meter)?.push_front(take(item)) };
    "{_"  (&item: any, items: block) {
        items.edit(1, &mut vm.host.meter)?.push_front(take(item));
        *item = items.clone().into();
    };

    "("   (&items: block) { [items.edit(0, &mut vm.host.meter)?.pop_front().ok_or_else(empty)?] };
    ")"   (&items: block) { [items.edit(0, &mut vm.host.meter)?.pop_back().ok_or_else(empty)?] };
    "(!"  (&items: block) { trim(items, 1, 0, &mut vm.host.meter)? };
    "!)"  (&items: block) { trim(items, 0, 1, &mut vm.host.meter)? };
    "(!)" (&items: block) { trim(items, 1, 1, &mut vm.host.meter)? };

    "-%"  (&items: block) { reverse(items, &mut vm.host.meter)? };
    "<->" (&items: block) { mirror(items, &mut vm.host.meter)? };
    ">-<" (&items: block) {
        reverse(items, &mut vm.host.meter)?;
        mirror(items, &mut vm.host.meter)?;
    };

    "..#" (items: block) { [items.len()] };
    ":#"  (&items: block) { [items.len()] };
    "=#"  (items: block, index: number) { [element(items, index, &mut vm.host.meter)?.clone()] };
};

/// How many values lie below the top `needed` of the stack.
pub fn below(stack: &[Value], needed: usize) -> Result<usize> {
    let height = stack.len().checked_sub(needed);
    height.ok_or_else(|| Fault::underflow(needed, stack.len()))
}

pub fn empty() -> Fault {
    Fault::new("the block is empty")
}

/// Removes up to `front` and `back` items from the two ends.
fn trim(items: &mut Block, front: usize, back: usize, meter: &mut Meter) -> Result<()> {
    let end = items.len().saturating_sub(back);
    items.narrow(front.min(end)..end, meter)
}

fn reverse(items: &mut Block, meter: &mut Meter) -> Result<()> {
    meter.charge(items.len())?;
    items.edit(0, meter)?.make_contiguous().reverse();
    Ok(())
}

/// Appends all but the last item, backwards.
fn mirror(items: &mut Block, meter: &mut Meter) -> Result<()> {
    let extra = items.len().saturating_sub(1);
    let items = items.edit(extra, meter)?;
    items.reserve(extra);
    for index in (0..extra).rev() {
        items.push_back(items[index].clone());
    }
    Ok(())
}

/// The item at `index`, counting round and round the block.
#[inline]
fn element<'a>(items: &'a Block, index: &Int, meter: &mut Meter) -> Result<&'a Value> {
    let within = index.small().and_then(|index| usize::try_from(index).ok());
    if let Some(item) = within.and_then(|index| items.get(index)) {
        return Ok(item);
    }
    if items.is_empty() {
        return Err(empty());
    }
    let (_, wrapped) = index.div_mod_floor(&items.len().into(), meter)?;
    Ok(&items[count(&wrapped)])
}
