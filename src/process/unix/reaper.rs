//! Sees to it that no process group or temporary folder outlives us, even on Ctrl-C.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Mutex, Once, PoisonError, RwLock};

use rustix::fd::BorrowedFd;
use rustix::io::{FdFlags, fcntl_setfd};
use rustix::process::{Pid, Signal, kill_process_group};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

use crate::sync::lock;

static GROUPS: Mutex<Vec<Pid>> = Mutex::new(Vec::new());
static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
/// Read-locked while a process or folder is created and recorded above. Write-locked to block all
/// other creation: on a signal, and while a descriptor is inheritable.
static CREATION_LOCK: RwLock<()> = RwLock::new(());

/// Spawns the leader of a new process group. It alone gets the descriptor `inherited`.
pub fn spawn(command: &mut Command, inherited: Option<BorrowedFd>) -> io::Result<Child> {
    watch_signals();
    std::os::unix::process::CommandExt::process_group(command, 0);
    let mut listed = || {
        let child = command.spawn()?;
        lock(&GROUPS).push(Pid::from_child(&child));
        Ok(child)
    };
    let Some(descriptor) = inherited else {
        let _shared = CREATION_LOCK.read().unwrap_or_else(PoisonError::into_inner);
        return listed();
    };
    let _alone = CREATION_LOCK
        .write()
        .unwrap_or_else(PoisonError::into_inner);
    fcntl_setfd(descriptor, FdFlags::empty())?;
    let child = listed();
    fcntl_setfd(descriptor, FdFlags::CLOEXEC)?;
    child
}

/// Kills the group that `child` leads, once.
pub fn end_group(child: &Child) {
    let (leader, mut groups) = (Pid::from_child(child), lock(&GROUPS));
    if let Some(position) = groups.iter().position(|group| *group == leader) {
        kill(groups.swap_remove(position));
    }
}

pub fn make_folder() -> io::Result<PathBuf> {
    watch_signals();
    let _shared = CREATION_LOCK.read().unwrap_or_else(PoisonError::into_inner);
    let folder = tempfile::Builder::new().prefix("stackspec-").tempdir()?;
    let folder = folder.keep();
    lock(&FOLDERS).push(folder.clone());
    Ok(folder)
}

pub fn remove_folder(folder: &Path) {
    remove(folder);
    lock(&FOLDERS).retain(|listed| listed != folder);
}

/// Kills every process group and removes every temporary folder. For the end of the program.
pub fn end_all() {
    lock(&GROUPS).drain(..).for_each(kill);
    lock(&FOLDERS).drain(..).for_each(|folder| remove(&folder));
}

fn kill(group: Pid) {
    // It fails only if the group is gone already.
    let _ = kill_process_group(group, Signal::KILL);
}

fn remove(folder: &Path) {
    use std::os::unix::fs::PermissionsExt;

    if std::fs::remove_dir_all(folder).is_ok() {
        return;
    }
    // An example may have left a folder that cannot be written to. Whatever still cannot be removed
    // is left to the system, which clears temporary folders.
    let entries = walkdir::WalkDir::new(folder).into_iter().flatten();
    for entry in entries.filter(|entry| entry.file_type().is_dir()) {
        let _ = std::fs::set_permissions(entry.path(), PermissionsExt::from_mode(0o700));
    }
    let _ = std::fs::remove_dir_all(folder);
}

/// A terminal's signals do not reach our children's process groups, so on a signal we kill them.
fn watch_signals() {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| {
        // Under `nohup` there is no terminal, and a hang-up has to stay ignored.
        let hang_up = io::stderr().is_terminal().then_some(SIGHUP);
        let Ok(mut signals) = Signals::new([SIGINT, SIGTERM, SIGQUIT].into_iter().chain(hang_up))
        else {
            return;
        };
        std::thread::spawn(move || {
            if let Some(signal) = signals.forever().next() {
                let _alone = CREATION_LOCK.write();
                // These stay locked, so that no thread goes on to report its child's death.
                let (groups, folders) = (lock(&GROUPS), lock(&FOLDERS));
                groups.iter().copied().for_each(kill);
                folders.iter().for_each(|folder| remove(folder));
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    });
}
