// The search of the report's sentences. The corpus's text only ever goes into text nodes.
"use strict";

const PAGE = 20; // sentences that are shown at a time
const REACH = 100; // tokens on each side of the first hit, beyond which a sentence is cut

function element(name, css, ...children) {
  const node = document.createElement(name);
  node.className = css;
  node.append(...children);
  return node;
}

function button(label, action) {
  const node = element("button", "", label);
  node.type = "button";
  node.addEventListener("click", action);
  return node;
}

// Tell for each of the texts whether it fits, as a whole or by a part such as Case=Gen.
function fitting(texts, query) {
  const fold = (text) => text.normalize().toLowerCase();
  const pieces = fold(query).split("*").map((piece) => piece.replace(/[^\p{L}\p{N}]/gu, escaped));
  const pattern = new RegExp(`^${pieces.join(query === "*" ? "\\*" : ".*")}$`, "su");
  return texts.map(fold).map((text) => [text, ...text.split(/[ ,|]/)].some((t) => pattern.test(t)));
}

function escaped(character) {
  return `\\u{${character.codePointAt(0).toString(16)}}`;
}

class Search {
  constructor(data, form, results) {
    Object.assign(this, data, { form, results });
    let start = 0;
    this.sentences = data.sentences.map(([number, id, length]) => (
      { number, name: id || String(number), hasId: Boolean(id), start, end: (start += length) }
    ));
    this.rules = data.columns.flatMap((column) => column.rules).map(([anchor, tokens]) => {
      const body = document.getElementById(anchor);
      const text = body.parentNode.querySelector("code").textContent;
      return { name: anchor.replaceAll("-", " "), body, text, tokens };
    });
    this.changedBy = data.words.map(() => []);
    this.rules.forEach((rule) => rule.tokens.forEach((token) => this.changedBy[token].push(rule)));
  }

  // Return a test of a token for each field that is filled.
  tests() {
    const { word, tag, rule, errors } = this.form.elements;
    const tests = [];
    if (word.value.trim()) {
      const fits = fitting(this.texts, word.value.trim());
      tests.push((token) => fits[this.words[token]]);
    }
    if (tag.value.trim()) {
      const fits = fitting(this.texts, tag.value.trim());
      const tagged = this.columns.filter((column) => !column.areHeads);
      tests.push((token) => tagged.some((c) => fits[c.truth[token]] || fits[c.wrong[token]]));
    }
    if (rule.value.trim()) {
      const named = this.rulesFor(rule.value.trim());
      tests.push((token) => this.changedBy[token].some((each) => named.has(each)));
    }
    if (errors.checked) tests.push((token) => this.columns.some((c) => token in c.wrong));
    return tests;
  }

  rulesFor(query) {
    const byNumber = (rule) => rule.name.endsWith(` ${query}`);
    const byText = (rule) => rule.name === query.toLowerCase() || rule.text.includes(query);
    return new Set(this.rules.filter(/^\d+$/.test(query) ? byNumber : byText));
  }

  run() {
    const tests = this.tests();
    const name = this.form.elements.sentence.value.trim();
    this.found = [];
    for (const sentence of this.sentences.filter((each) => !name || each.name === name)) {
      const hits = [];
      for (let token = sentence.start; tests.length && token < sentence.end; token++) {
        if (tests.every((test) => test(token))) hits.push(token);
      }
      if (hits.length || !tests.length) this.found.push({ sentence, hits });
    }
    const [count, all] = [this.found, this.sentences].map((s) => s.length.toLocaleString("en"));
    this.form.elements.count.value = `${count} of ${all}`;
    this.results.replaceChildren();
    this.showMore();
  }

  showMore() {
    this.results.querySelector(":scope > button")?.remove();
    const shown = this.results.children.length;
    this.results.append(...this.found.slice(shown, shown + PAGE).map((each) => this.entry(each)));
    if (shown + PAGE < this.found.length) this.results.append(button("More", () => this.showMore()));
  }

  entry({ sentence, hits }) {
    const middle = hits[0] ?? sentence.start;
    const first = Math.max(sentence.start, middle - REACH);
    const end = Math.min(sentence.end, first + 2 * REACH);
    const tokens = element("p", this.layout, ...(first > sentence.start ? ["…"] : []));
    for (let token = first; token < end; token++) {
      tokens.append(this.token(token, token - sentence.start + 1, hits.includes(token)));
    }
    tokens.append(end < sentence.end ? "…" : "");
    tokens.dir = "auto";
    const facts = element("p", "facts", element("span", "", `Sentence ${sentence.number}`));
    if (sentence.hasId) facts.append(element("bdi", "", sentence.name));
    return element("div", "sentence", facts, tokens);
  }

  token(token, number, isHit) {
    const word = element(isHit ? "mark" : "span", "", this.texts[this.words[token]]);
    const node = element("span", "", word);
    if (this.columns.some((column) => column.areHeads)) node.prepend(element("small", "", number));
    for (const { truth, wrong } of this.columns) {
      const text = this.texts[truth[token]];
      const error = [element("del", "bad", this.texts[wrong[token]]), " ", element("ins", "", text)];
      node.append(element("i", "", ...(token in wrong ? error : [text])));
    }
    node.title = this.changedBy[token].map((rule) => `${rule.name}: ${rule.text}`).join("\n");
    if (node.title) word.classList.add("ruled");
    return node;
  }

  // Return a button that searches by one field alone.
  link(label, field, value) {
    return button(label, () => {
      this.form.reset();
      this.form.elements[field].value = value;
      this.run();
      this.form.scrollIntoView();
    });
  }

  addLinks() {
    const byNumber = new Map(this.sentences.map((each) => [String(each.number), each.name]));
    for (const example of document.querySelectorAll("[data-sentence]")) {
      const name = byNumber.get(example.dataset.sentence);
      if (name) example.append(this.link(`Sentence ${name}`, "sentence", name));
    }
    for (const rule of this.rules.filter((each) => each.tokens.length)) {
      rule.body.querySelector(".note").append(" ", this.link("All its sentences", "rule", rule.name));
    }
  }
}

addEventListener("DOMContentLoaded", () => {
  const data = JSON.parse(document.getElementById("data").textContent);
  const form = document.getElementById("search");
  const search = new Search(data, form, document.getElementById("found"));
  form.addEventListener("input", () => search.run());
  form.addEventListener("submit", (event) => event.preventDefault());
  form.hidden = false;
  search.addLinks();
  search.run();
});
