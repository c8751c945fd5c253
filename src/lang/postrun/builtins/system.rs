//! Arguments, random numbers, time, and ending the program.

use std::time::Duration;

use super::{Builtin, index};
use crate::lang::postrun::text::Text;
use crate::lang::postrun::value::Value;
use crate::runtime::words::words;
use crate::runtime::{Fault, Result};

pub const WORDS: &[Builtin] = words! { vm;
    "argc" () { [vm.host.args().len()] };
    "argvget" (at: int) {
        let argument = vm.host.args()[index(*at, vm.host.args().len())?].clone();
        [Text::copy(&argument, &mut vm.host.meter)?]
    };

    "rand" () { [vm.host.rng().i64(0..1 << 31)] };
    "randr" (low: int, high: int) {
        if low >= high {
            return Err(Fault::new("the range is empty"));
        }
        [vm.host.rng().i64(*low..*high)]
    };

    "sleep" (microseconds: int) {
        let time = u64::try_from(*microseconds).map_err(|_| Fault::new("the time is negative"))?;
        vm.host.sleep(Duration::from_micros(time))?;
    };
    "exit" () { vm.exit()? };
    "error" () { give_up()? };
};

fn give_up() -> Result<()> {
    Err(Fault::new("the program ended itself with an error"))
}
