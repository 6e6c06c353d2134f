//! Edits, requests and cancellations, sent without waiting for any answer.

use serde_json::{Value, json};

use crate::programs::{PRICES, TANKS, TILL};
use crate::support::{Client, Folder, position_of, requests_at};

const SCRAPS: [&str; 10] = ["", "(", ")", ".", ",", "\n", "X", "😀", "% ", ":- pred p is det.\n"];
const CANCELLED: i64 = -32800;
const CONTENT_MODIFIED: i64 = -32801;
const REFUSED: i64 = -32803;

fn storm(seed: u64, start: for<'a> fn(&'a Folder) -> Client<'a>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let folder = Folder::new(&[("prices.hal", PRICES)]);
    let mut documents = [("prices.hal", PRICES), ("till.hal", TILL), ("tanks.hal", TANKS)]
        .map(|(name, text)| (name, text.to_owned()));
    let mut client = start(&folder);
    for (name, text) in &documents {
        client.open(name, text);
    }
    let mut sent: Vec<(u64, &str)> = Vec::new();
    let mut cancelled = Vec::new();
    for _ in 0..600 {
        let (name, text) = &mut documents[random.usize(..3)];
        let from = text.floor_char_boundary(random.usize(..=text.len()));
        match random.u8(..20) {
            0..5 => {
                let to = text.floor_char_boundary(from + random.usize(..3));
                let scrap = random.choice(SCRAPS).unwrap();
                client.edit(
                    name,
                    json!({"start": position_of(text, from), "end": position_of(text, to)}),
                    scrap,
                );
                text.replace_range(from..to, scrap);
            }
            5 => {
                client.close(name);
                client.open(name, text);
            }
            6..9 => {
                let Some(&(id, _)) = sent.iter().nth_back(random.usize(..4)) else { continue };
                client.notify("$/cancelRequest", json!({"id": id}));
                cancelled.push(id);
            }
            // A pause, so that some requests are under way when the next edit comes.
            9 => drop(client.pull(name)),
            _ => {
                let (method, params) =
                    random.choice(requests_at(&position_of(text, from))).unwrap();
                let id = client.begin(method, client.about(name, params));
                sent.push((id, method));
            }
        }
    }
    for (id, method) in sent {
        let Err(error) = client.answer(id) else { continue };
        let is_expected = match error["code"].as_i64().unwrap() {
            CANCELLED => cancelled.contains(&id),
            CONTENT_MODIFIED => !method.ends_with("diagnostic") && !method.starts_with("hal/"),
            REFUSED => method.contains("ename"),
            _ => false,
        };
        assert!(is_expected, "seed {seed}, {method}: {error}");
    }
    let mut fresh = start(&folder);
    for (name, text) in &documents {
        fresh.open(name, text);
    }
    for (name, _) in &documents {
        assert_eq!(client.pull(name), fresh.pull(name), "seed {seed}, {name}");
        assert_eq!(client.hints(name), fresh.hints(name), "seed {seed}, {name}");
    }
    let complaints = client.finish().into_iter().filter(|it| it["method"] == "window/showMessage");
    assert_eq!(complaints.collect::<Vec<_>>(), Vec::<Value>::new());
}

#[test]
fn each_request_is_answered_once_while_diagnostics_are_pulled() {
    (0..2).for_each(|seed| storm(seed, |folder| Client::rich(folder)));
}

#[test]
fn each_request_is_answered_once_while_diagnostics_are_pushed() {
    (2..4).for_each(|seed| storm(seed, |folder| Client::plain(folder)));
}
