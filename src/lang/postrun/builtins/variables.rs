//! Variables whose names come from the stack, and scopes.

use std::mem::take;

use super::Builtin;
use crate::lang::postrun::value::Value;
use crate::runtime::Fault;
use crate::runtime::words::words;

pub const WORDS: &[Builtin] = words! { vm;
    "store" (value: any, name: string) {
        let variable = vm.variables.named(name, &mut vm.host.meter)?;
        vm.variables.store(variable, take(value));
    };
    "gstore" (value: any, name: string) {
        let variable = vm.variables.named(name, &mut vm.host.meter)?;
        vm.variables.store_outer(variable, take(value));
    };
    "get" (name: string) {
        let variable = vm.variables.named(name, &mut vm.host.meter)?;
        [vm.variables.get(variable, &mut vm.host.meter)?.ok_or_else(unset)?]
    };
    "swapoutvar" (name: string) {
        let variable = vm.variables.named(name, &mut vm.host.meter)?;
        [vm.variables.swap_out(variable, &mut vm.host.meter)?.ok_or_else(unset)?]
    };
    "enterscope" () { vm.variables.enter_scope(&vm.host.meter)? };
    "leavescope" () { vm.variables.leave_scope()? };
};

fn unset() -> Fault {
    Fault::new("no variable has this name")
}
