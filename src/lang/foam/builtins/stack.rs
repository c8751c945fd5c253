//! Copying, dropping, reordering and comparing values of any type.

use std::mem::swap;

use super::Builtin;
use crate::lang::foam::value::Value;
use crate::runtime::list::Element;
use crate::runtime::words::words;

pub const WORDS: &[Builtin] = words! { vm;
    ":"  (&a: any) { [a.clone()] };
    "!;" (_a: any) {};
    "//" (&a: any, &b: any) { swap(a, b) };
    "@"  (&a: any, &_b: any, &c: any) { swap(a, c) };
    "="  (a: any, b: any) { [a.equals(b, &mut vm.host.meter)?] };
};
