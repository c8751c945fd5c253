//! Truth and comparison.

use crate::lang::stax::compare::{equal, order};

overloads! { |machine, meter, rest|
    "!" (a: any) => !a.is_truthy();
    "<" (a: any, b: any) => order(&a, &b, meter)?.is_lt();
    ">" (a: any, b: any) => order(&a, &b, meter)?.is_gt();
    "=" (a: any, b: any) => equal(&a, &b, meter)?;
    "|$" (a: any, b: any) => order(&a, &b, meter)? as i64;
    "|4" (a: any) => a.is_array();
}
