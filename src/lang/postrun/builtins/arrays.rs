//! Arrays. A word that works on one leaves it on the stack.

use std::iter;
use std::mem::take;

use super::{Builtin, count, index};
use crate::lang::postrun::value::{Array, Value};
use crate::runtime::Fault;
use crate::runtime::words::words;

pub const WORDS: &[Builtin] = words! { vm;
    "mkarray"  () { [Array::collect(iter::empty(), &mut vm.host.meter)?] };
    "mkarrayp" (&size: int) {
        let (size, height) = (*size, vm.stack.len() - 1);
        let start = height - count(size, height)?;
        vm.stack.pop();
        [Array::collect(vm.stack.drain(start..), &mut vm.host.meter)?]
    };

    "arrlen" (&items: array) { [items.len()] };
    "arridx" (&items: array, at: int) { [items[index(*at, items.len())?].clone()] };
    "arrset" (&items: array, item: any, at: int) {
        let at = index(*at, items.len())?;
        let items = items.edit(0, &mut vm.host.meter)?;
        items[at] = take(item);
    };

    "arrpush" (&items: array, item: any) {
        items.edit(1, &mut vm.host.meter)?.push_back(take(item))
    };
    "arrpushf" (&items: array, item: any) {
        items.edit(1, &mut vm.host.meter)?.push_front(take(item))
    };
    "arrpop" (&items: array) {
        [items.edit(0, &mut vm.host.meter)?.pop_back().ok_or_else(empty)?]
    };
    "arrpopf" (&items: array) {
        [items.edit(0, &mut vm.host.meter)?.pop_front().ok_or_else(empty)?]
    };
};

fn empty() -> Fault {
    Fault::new("the array is empty")
}
