//! Where `flc install` gets a package from, and what it does with one that is damaged or hostile.

use super::world::{World, manifest};
use flate2::Compression;
use flate2::write::GzEncoder;
use std::io::{BufRead, BufReader, Cursor, Write};
use std::net::TcpListener;
use std::path::PathBuf;
use std::{fs, thread};
use tar::EntryType;

const ARCHIVE: &str = "server/a-1.0.0.tar.gz";

fn world() -> World {
    let world = World::new(r#""a": "1.0.0""#);
    world.publish("a", "1.0.0", "");
    world
}

#[track_caller]
fn assert_refused(world: &World, arguments: &[&str], words: &str) {
    world.app(arguments).exits(1).says("cannot get the package `a-1.0.0`").says(words);
    assert_eq!(
        (world.contents("app"), world.contents("home/.cpm/packages")),
        ("package.json".into(), "".into())
    );
}

/// Serves a folder. Under `/cut/`, each package's archive breaks off halfway.
fn serve(folder: PathBuf) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            let path = request[0].split(' ').nth(1).unwrap();
            let (status, body) = match fs::read(folder.join(&path.trim_start_matches("/cut")[1..])) {
                Ok(body) => ("200 OK", body),
                Err(_) => ("404 Not Found", Vec::new()),
            };
            let sent = if path.starts_with("/cut/a-") { body.len() / 2 } else { body.len() };
            let head =
                format!("HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n", body.len());
            stream.write_all(&[head.as_bytes(), &body[..sent]].concat()).ok();
        }
    });
    url
}

#[test]
fn a_server_is_asked_by_http_and_each_address_in_turn() {
    let world = world();
    let url = serve(world.path("server"));
    world.app(&["install", "--index", &format!("{url}/absent")]).exits(1).says("status 404");
    assert_refused(&world, &["install", "--index", &format!("{url}/cut")], "the download broke off");
    world.write(
        "home/.cpmrc",
        format!(
            "PACKAGE_INDEX_URL={url}/absent.tar.gz|{url}/INDEX.tar.gz\nPACKAGE_TARFILES_URL={url}/absent|{url}/cut|{url}\n"
        ),
    );
    world.app(&["install"]).exits(0);
    assert_eq!(world.installed(), "a-1.0.0");
}

#[test]
fn a_package_without_an_archive_comes_from_its_source() {
    let world = World::new(r#""a": "1.0.0", "b": "1.0.0""#);
    let url = world.url();
    world.publish_with(
        "a",
        "1.0.0",
        "",
        &format!(r#", "source": {{"git": "{url}/../sources/a-1.0.0", "tag": "$version"}}"#),
    );
    world.publish_with("b", "1.0.0", "", &format!(r#", "source": {{"http": "{url}/b.zip"}}"#));
    let script = "rm server/?-1.0.0.tar.gz && cd sources/a-1.0.0 && export HOME=$PWD && git init -q && git add . && \
        git config user.name test && git config user.email test@localhost && git commit -qm 1 && git tag v1.0.0 && \
        echo later > src/A.curry && git commit -qam 2";
    world.shell(script).exits(0);
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("b-main/package.json", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(manifest("b", "1.0.0", "", "").as_bytes()).unwrap();
    world.write("server/b.zip", zip.finish().unwrap().into_inner());

    world.app(&["install"]).exits(0);
    assert_eq!(world.read("app/.cpm/packages/a-1.0.0/src/A.curry"), "a = \"1.0.0\"\n");
    assert_eq!(world.contents("home/.cpm/packages/a-1.0.0"), "package.json src");
    assert_eq!(world.contents("app/.cpm/packages/b-1.0.0"), "package.json");
}

#[test]
fn a_damaged_archive_leaves_nothing() {
    let world = world();
    let whole = fs::read(world.path(ARCHIVE)).unwrap();
    let mut wrong_checksum = whole.clone();
    wrong_checksum[whole.len() - 6] ^= 1;
    for (bytes, words) in [
        (&whole[..whole.len() / 2], ""),
        (&whole[..whole.len() - 1], ""),
        (&wrong_checksum, "checksum"),
        (b"", "no archive"),
        (b"<html>Not found</html>", "no archive"),
    ] {
        world.write(ARCHIVE, bytes);
        assert_refused(&world, &["install"], words);
    }
    world.publish("b", "1.0.0", "");
    fs::copy(world.path("server/b-1.0.0.tar.gz"), world.path(ARCHIVE)).unwrap();
    assert_refused(&world, &["add", "b"], "it holds the package `b`");
    assert!(!world.read("app/package.json").contains("\"b\""));
}

/// A manifest and then these entries, each with its kind, its name, and its target or else the size that it claims.
fn archive(entries: &[(EntryType, &str, &str)]) -> Vec<u8> {
    let mut builder = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::fast()));
    for &(kind, name, detail) in [(EntryType::Regular, "package.json", "2")].iter().chain(entries) {
        let mut header = tar::Header::new_old();
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        header.set_entry_type(kind);
        header.set_mode(0o4755);
        header.set_size(detail.parse().unwrap_or(0));
        header.set_link_name_literal(detail).unwrap();
        header.set_cksum();
        builder.append(&header, if kind.is_file() { &b"{}"[..] } else { b"" }).unwrap();
    }
    builder.into_inner().unwrap().finish().unwrap()
}

#[test]
fn an_archive_cannot_write_outside_its_folder_or_without_bound() {
    use EntryType::{Fifo, Link, Regular, Symlink};
    let world = world();
    world.write("outside/secret", "kept");
    let outside = world.path("outside").display().to_string();
    let secret = format!("{outside}/secret");
    for (entries, words) in [
        (&[(Regular, "../../../../../outside/secret", "2")][..], "lies outside"),
        (&[(Regular, &secret, "2")], "lies outside"),
        (&[(Link, "copy", &secret)], "lies outside"),
        (&[(Symlink, "door", &outside), (Regular, "door/secret", "2")], "`door` is a link"),
        (&[(Symlink, "door", &secret), (Regular, "door", "2")], "`door` is a link"),
        (&[(Symlink, "door", &outside), (Symlink, "door/new", "x")], "`door` is a link"),
        (&[(Fifo, "pipe", "0")], "no file, folder or link"),
        (&[(Regular, "huge", "4000000000")], "more than 256 megabytes"),
    ] {
        world.write(ARCHIVE, archive(entries));
        assert_refused(&world, &["install"], words);
        assert_eq!(
            (world.contents("outside"), world.read("outside/secret")),
            ("secret".into(), "kept".into())
        );
    }
    let links = [
        (Symlink, "here", "."),
        (Symlink, "up", "here/.."),
        (Symlink, "back", "../contents/package.json"),
        (Symlink, "out", &secret),
        (Link, "copy", "package.json"),
    ];
    world.write(ARCHIVE, archive(&links));
    world.app(&["install"]).exits(0).says("the link `up`").says("the link `back`").says("the link `out`");
    assert_eq!(world.contents("app/.cpm/packages/a-1.0.0"), "copy here package.json");
    world.shell("cd app/.cpm/packages/a-1.0.0 && test -x copy && test ! -u copy").is_silent();
}
