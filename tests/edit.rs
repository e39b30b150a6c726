//! `reknit edit`, as a browser would meet it.
#![cfg(not(target_arch = "wasm32"))]

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_reknit");

/// A folder with a small site in `site`, and a file that is no part of it.
fn folder() -> TempDir {
    let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    fs::create_dir_all(folder.path().join("site/more")).unwrap();
    for (name, text) in [
        ("site/index.html", "the page"),
        ("site/reknit_bg.wasm", "the module"),
        ("site/more/a b.js", "a script"),
        ("site/.hidden", "private"),
        ("notes.txt", "private"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn edit(folder: &Path, args: &[&str]) -> Command {
    let mut command = Command::new(PROGRAM);
    command.current_dir(folder).arg("edit").args(args);
    command
}

struct Running {
    child: Child,
    host: String,
    /// What the printed address has after the host.
    path: String,
}

impl Running {
    fn start(command: &mut Command) -> Running {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let (host, path) = line.trim().trim_start_matches("http://").split_once('/').unwrap_or_default();
        let running = Running { child, host: host.to_owned(), path: format!("/{path}") };
        assert!(running.host.starts_with("127.0.0.1:"), "{line}");
        running
    }

    /// The status, headers and body.
    fn send(&self, method: &str, path: &str, host: &str) -> (u16, String, Vec<u8>) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        // So that a server that never answers fails the test, and does not hang it.
        stream.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
        // In one piece, since the server hangs up at the first byte that is not HTTP.
        let request = format!("{method} {path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n");
        stream.write_all(request.as_bytes()).unwrap();
        let mut head = Vec::new();
        stream.read_to_end(&mut head).unwrap();
        let body = head.split_off(head.windows(4).position(|bytes| bytes == b"\r\n\r\n").unwrap() + 4);
        let head = String::from_utf8(head).unwrap();
        (head.split(' ').nth(1).unwrap().parse().unwrap(), head, body)
    }

    fn get(&self, path: &str) -> (u16, String, Vec<u8>) {
        self.send("GET", path, &self.host)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn refusal(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn serves_the_site_and_nothing_else() {
    let folder = folder();
    #[cfg(unix)]
    std::os::unix::fs::symlink("../notes.txt", folder.path().join("site/link")).unwrap();
    let server = Running::start(&mut edit(folder.path(), &["--site", "site", "--port", "0"]));
    fs::write(folder.path().join("site/later"), "private").unwrap();

    assert_eq!(server.path, "/");
    assert_eq!(server.get("/?any=thing").2, b"the page");
    assert_eq!(server.get("/more/a%20b.js").2, b"a script");
    assert!(server.get("/reknit_bg.wasm").1.contains("Content-Type: application/wasm"));
    for path in
        ["/../notes.txt", "/%2e%2e/notes.txt", "/link", "/.hidden", "/later", "/more/", "/opened", "/%ff"]
    {
        assert_eq!(server.get(path).0, 404, "{path}");
    }
    assert_eq!(server.send("POST", "/", &server.host).0, 405);
    assert_eq!(server.send("", "", &server.host).0, 400);
    let (status, head, body) = server.send("HEAD", "/", &server.host);
    assert!(status == 200 && head.contains("Content-Length: 8\r\n") && body.is_empty(), "{head}");
}

#[test]
fn connections_that_stay_open_hold_up_no_other() {
    let folder = folder();
    for _ in 0..40 {
        let server = Running::start(&mut edit(folder.path(), &["--site", "site", "--port", "0"]));
        let _idle = [(); 8].map(|()| TcpStream::connect(&server.host).unwrap());
        assert_eq!(server.get("/").2, b"the page");
    }
}

#[test]
fn answers_only_to_this_computers_names() {
    let folder = folder();
    let server = Running::start(&mut edit(folder.path(), &["notes.txt", "--site", "site", "--port", "0"]));
    assert_eq!(server.send("GET", "/opened", "localhost:9000").0, 200);
    for host in ["other.invalid", "localhost.other.invalid:80", "127.0.0.1:80.other.invalid", ""] {
        assert_eq!(server.send("GET", "/opened", host).0, 403, "{host}");
    }
}

#[test]
fn offers_the_opened_file_byte_for_byte() {
    let folder = folder();
    let bytes = b"\xff\xfe;\0!\0\r\0\n\0";
    fs::write(folder.path().join("né & #1+.k"), bytes).unwrap();
    let server = Running::start(&mut edit(folder.path(), &["./né & #1+.k", "--site", "site", "--port", "0"]));
    assert_eq!(server.path, "/?open=n%C3%A9%20%26%20%231%2B.k");
    let (_, head, body) = server.get("/opened");
    assert_eq!(body, bytes);
    assert!(head.contains("Cache-Control: no-store"));
}

#[test]
fn opens_standard_input() {
    let folder = folder();
    let input = fs::File::open(folder.path().join("notes.txt")).unwrap();
    let server = Running::start(edit(folder.path(), &["-", "--site", "site", "--port", "0"]).stdin(input));
    assert_eq!(server.get("/opened").2, b"private");
}

#[test]
#[cfg(holds_editor)]
fn serves_the_editor_from_itself_wherever_it_is() {
    // The `site` of this folder is beside the program, and must not take the place of the program's own.
    let folder = folder();
    let moved = folder.path().join(Path::new(PROGRAM).file_name().unwrap());
    fs::hard_link(PROGRAM, &moved).unwrap();
    let server = Running::start(Command::new(&moved).args(["edit", "--port", "0"]));
    assert!(server.get("/").2.starts_with(b"<!doctype html>"));
    assert!(server.get("/reknit_bg.wasm").2.starts_with(b"\0asm"));
    assert_eq!(server.get("/service-worker.js").0, 200);
}

#[test]
#[cfg(not(holds_editor))]
fn finds_the_site_beside_the_program() {
    let folder = folder();
    let moved = folder.path().join(Path::new(PROGRAM).file_name().unwrap());
    fs::hard_link(PROGRAM, &moved).unwrap();
    let server = Running::start(Command::new(&moved).args(["edit", "--port", "0"]));
    assert_eq!(server.get("/").2, b"the page");

    fs::remove_dir_all(folder.path().join("site")).unwrap();
    let message = refusal(Command::new(&moved).arg("edit"));
    assert!(message.contains("the editor's files are not in") && message.contains("--site"), "{message}");
    assert!(
        message.lines().any(|line| line.trim() == "rustup target add wasm32-unknown-unknown"),
        "{message}"
    );
}

#[test]
fn a_hint_has_its_own_line_and_a_users_line_break_does_not() {
    let folder = folder();
    let message = refusal(&mut edit(folder.path(), &["--site", "no\nsite"]));
    let lines: Vec<&str> = message.lines().collect();
    assert!(
        matches!(lines[..], [error, hint] if error.ends_with("no\u{fffd}site") && hint.starts_with("hint: "))
    );
}

#[test]
fn a_second_server_takes_another_port_unless_one_is_named() {
    let folder = folder();
    let [first, second] = [(); 2].map(|()| Running::start(&mut edit(folder.path(), &["--site", "site"])));
    assert_ne!(first.host, second.host);

    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    let message = refusal(&mut edit(folder.path(), &["--site", "site", "--port", &port]));
    assert!(message.contains(&format!("cannot listen on port {port}")), "{message}");
    assert!(message.ends_with("\nhint: Choose another with --port.\n"), "{message}");
}

#[test]
fn names_a_file_that_it_cannot_read() {
    let folder = folder();
    for file in ["missing.k", "site"] {
        let message = refusal(&mut edit(folder.path(), &[file, "--site", "site"]));
        assert!(message.contains(&format!("cannot read {file}")), "{message}");
    }
}
