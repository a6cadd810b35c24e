//! What the compiler says about a wrong arm of `select!`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The newest build of the library beside this test. Cargo has just brought one up to date.
fn library(directory: &Path) -> PathBuf {
    let files = directory.read_dir().unwrap().map(Result::unwrap);
    let builds = files.filter(|file| {
        let name = file.file_name().into_string().unwrap();
        name.starts_with("libwakeline-") && name.ends_with(".rlib")
    });
    let newest = builds.max_by_key(|file| file.metadata().unwrap().modified().unwrap());
    newest.expect("the library has been built").path()
}

/// Checks, as `cargo check` does, a select whose second arm is on line 7. Gives all diagnostics.
fn check(arm: &str) -> String {
    let program = format!(
        "use wakeline::{{Wait as _, active::Handle, channel::Receiver, *}};
pub async fn never() -> ! {{ loop {{ std::future::pending::<()>().await }} }}
#[allow(unused_variables)]
pub async fn run(rx: Receiver<u8>, handle: Handle<u8>, barrier: Barrier, party: &mut PhaserParty) {{
    select! {{
        _ = rx.recv().until(never()) => {{}}
        {arm} => {{}}
    }}
}}"
    );
    let test = std::env::current_exe().unwrap();
    let directory = test.parent().unwrap();
    let output =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(std::thread::current().name().unwrap());
    let mut compiler = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["-", "--edition=2024", "--crate-type=lib", "--emit=metadata"])
        .arg(format!("--out-dir={}", output.display()))
        .arg(format!("-Ldependency={}", directory.display()))
        .arg(format!(
            "--extern=wakeline={}",
            library(directory).display()
        ))
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    (compiler.stdin.take().unwrap().write_all(program.as_bytes())).unwrap();
    String::from_utf8(compiler.wait_with_output().unwrap().stderr).unwrap()
}

/// Asserts that there is one short error, which says `message` and points at `culprit` in `arm`.
#[track_caller]
fn assert_error(arm: &str, culprit: &str, message: &str) -> String {
    let text = check(arm);
    let lines: Vec<_> = text.lines().collect();
    let place = format!("--> <anon>:7:{}", 9 + arm.find(culprit).unwrap());
    assert!(
        lines[0].ends_with(message) && lines[1].trim() == place,
        "{text}"
    );
    assert!(
        text.contains("due to 1 previous error\n") && lines.len() < 30,
        "{text}"
    );
    text
}

#[test]
fn a_wait_that_others_can_make_take_effect_is_a_type_error_at_its_arm() {
    for wait in [
        "handle.call(|count| *count += 1)",
        "handle.call(|count| *count).until(async {})",
        "barrier.wait()",
        "party.wait()",
        "select::one_of((rx.recv(),))",
        "channel::select([&rx])",
    ] {
        for arm in [format!("_ = {wait}"), format!("_ = {wait}, if true")] {
            let text = assert_error(&arm, wait, "this wait cannot be an arm of `select!`");
            assert!(
                text.contains("wrap it in `wakeline::abandonable`"),
                "{text}"
            );
        }
    }
}

#[test]
fn what_cannot_be_awaited_is_a_type_error_at_its_arm() {
    let message = "`usize` is not a future, so it cannot be an arm of `select!`";
    assert_error("_ = rx.len()", "rx", message);
    assert_error("Some(n) = rx.len(), if true", "rx", message);
}

#[test]
fn a_right_arm_raises_no_warning() {
    for arm in [
        "_ = never()",
        "_never = never(), if true",
        "Ok(_n @ (1 | 2)) = rx.recv()",
        "_ = abandonable(barrier.wait())",
    ] {
        assert_eq!(check(arm), "");
    }
}
