//! The progress bar, which only a real process on a real terminal draws.
#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::io::Read;
use std::process::Command;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use rustix::fs::{CWD, Mode, mkfifoat};
use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};

const PROGRAM: &str = "program p; begin end.";
/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

#[test]
fn a_terminal_sees_how_many_files_are_done_while_one_is_slow() {
    let folder = tempfile::tempdir().unwrap();
    let [quick, slow] = ["quick.pas", "slow.pas"].map(|name| folder.path().join(name));
    fs::write(&quick, PROGRAM).unwrap();
    // Reading a pipe lasts until the test writes to it.
    mkfifoat(CWD, &slow, Mode::RWXU).unwrap();

    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = openpt(flags).unwrap();
    unlockpt(&screen).unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_ramure"))
        .arg("check")
        .args([&quick, &slow])
        .env("TERM", "xterm")
        .stderr(ioctl_tiocgptpeer(&screen, flags).unwrap())
        .spawn()
        .unwrap();

    let (sender, seen) = mpsc::channel();
    thread::spawn(move || {
        let mut screen = File::from(screen);
        let mut shown = Vec::new();
        let mut buffer = [0; 256];
        while let Ok(count @ 1..) = screen.read(&mut buffer) {
            shown.extend(&buffer[..count]);
            if String::from_utf8_lossy(&shown).contains("1/2 files") {
                sender.send(()).ok();
            }
        }
    });
    if seen.recv_timeout(PATIENCE).is_err() {
        child.kill().unwrap();
        child.wait().unwrap();
        panic!("no progress was shown");
    }
    fs::write(&slow, PROGRAM).unwrap();
    assert!(child.wait().unwrap().success());
}
