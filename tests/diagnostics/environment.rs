//! The watchdog that `WAKELINE_WATCHDOG` starts, in a child process.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};
use std::sync::Arc;

use wakeline::Mutex;

use crate::common::{Task, within_deadline};
use crate::support::*;

const IS_CHILD: &str = "WAKELINE_TEST_IS_CHILD";

/// Stalls twice, and waits for a line of input after each.
fn stall() {
    let next_line = || std::io::stdin().read_line(&mut String::new()).unwrap();
    let (a, b) = (Arc::new(Mutex::new(())), Mutex::new(()));
    let _suspect = Task::queued(async {
        let _first = a.clone().lock_owned().await;
        let _second = a.lock().await;
    });
    next_line();
    let _problem = Task::queued(async { (b.lock().await, b.lock().await) });
    next_line();
}

/// The messages of a child that runs [`stall`]. It goes on after each of the first `awaited`.
fn messages(value: Option<&'static str>, awaited: usize) -> Vec<String> {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args([
        "--exact",
        "environment::the_variable_starts_a_watchdog_or_is_refused",
    ]);
    command.env(IS_CHILD, "1").env_remove("WAKELINE_WATCHDOG");
    command.envs(value.map(|value| ("WAKELINE_WATCHDOG", value)));
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    within_deadline(move || {
        let (mut errors, mut text) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        for count in 1..=awaited {
            while text.matches("hint: ").count() < count {
                assert!(errors.read_line(&mut text).unwrap() > 0, "{text}");
            }
            std::io::Write::write_all(child.stdin.as_mut().unwrap(), b"\n").unwrap();
        }
        drop(child.stdin.take());
        errors.read_to_string(&mut text).unwrap();
        assert!(child.wait().unwrap().success(), "{text}");
        text.split("wakeline: ").skip(1).map(String::from).collect()
    })
}

#[test]
fn the_variable_starts_a_watchdog_or_is_refused() {
    if std::env::var_os(IS_CHILD).is_some() {
        return stall();
    }
    let _alone = alone();
    let found = messages(Some("0.01"), 2);
    assert!(
        matches!(&found[..], [first, second]
            if first.starts_with("suspected deadlock") && second.starts_with("deadlock")),
        "{found:?}"
    );
    for value in [None, Some("3600")] {
        assert_eq!(messages(value, 0), [""; 0]);
    }
    for value in ["5s", "", "-1", "NaN", "inf", "1e99"] {
        let found = messages(Some(value), 0);
        let rule = "WAKELINE_WATCHDOG must be a number of seconds";
        assert!(
            matches!(&found[..], [one] if one.starts_with(rule)),
            "{found:?}"
        );
    }
}
