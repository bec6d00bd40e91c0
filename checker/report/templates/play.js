// The reader is the learner. Once the certified strategy has ended, its last profile answers,
// and gains a candidate whenever a group could object but has nobody left to ask for.
{
  const board = document.querySelector("#play .board");
  let rounds, chosen, ending; // The ending is null, "accepted" or "revealed".

  const table = () => DATA.oracle[feedbackOf(board)];
  const position = () => rounds.at(-1)?.position ?? table()[0];
  const returned = () => range(position().known, K);
  const seats = (ballot, committee) => ballot.filter((c) => committee.includes(c)).length;

  // EJR+ with as many voters as seats: ℓ supporters who each approve fewer than ℓ members.
  function groupAmong(voters, committee) {
    for (const level of range(K, 1)) {
      const short = voters.filter((i) => seats(position().profile[i], committee) < level);
      if (short.length >= level) return short.slice(0, level);
    }
    return null;
  }

  function witnesses(committee, candidate) {
    const supporters = VOTERS.filter((i) => position().profile[i].includes(candidate));
    return committee.includes(candidate) ? null : groupAmong(supporters, committee);
  }

  function uncertifiedAnswer(committee) {
    const { known, profile } = position();
    const old = returned().find((c) => witnesses(committee, c));
    if (old) return { candidate: old, voters: witnesses(committee, old), position: position() };
    const [candidate, voters] = [K + known, groupAmong(VOTERS, committee)];
    if (!voters) return null;
    const grown = profile.map((ballot, i) => (voters.includes(i) ? [...ballot, candidate] : ballot));
    return { candidate, voters, position: { known: known + 1, profile: grown, forced: 0 } };
  }

  function answer(committee) {
    if (!position().forced) return uncertifiedAnswer(committee);
    const move = position().answers[spelled(committee.filter((c) => c >= K))];
    return { ...move, position: table()[move.next] };
  }

  function mark(state) {
    if (state === "unknown") return make("span", { class: "unknown" }, "?");
    return state ? make("i", { class: "dot", role: "img", "aria-label": "approves" }) : "";
  }

  function ballots({ candidates, committee, reply, heading, approves, count }) {
    const role = (c) => (committee.includes(c) ? "member" : c === reply?.candidate ? "returned" : "");
    const head = candidates.map((c) => make("th", { scope: "col", class: role(c) }, heading(c)));
    head.push(make("th", { scope: "col", class: "seats" }, "seats"));
    const row = (i) =>
      make(
        "tr",
        { class: reply?.voters?.includes(i) ? "witness" : "" },
        make("th", { scope: "row" }, groupName([i])),
        ...candidates.map((c) => make("td", { class: role(c) }, mark(approves(i, c)))),
        make("td", { class: "seats" }, count(i)),
      );
    const header = make("thead", {}, make("tr", {}, make("td"), ...head));
    return make("table", { class: "ballots" }, header, make("tbody", {}, ...VOTERS.map(row)));
  }

  function toggle(candidate) {
    if (ending) return;
    if (chosen.includes(candidate)) chosen = chosen.filter((c) => c !== candidate);
    else if (chosen.length < K) chosen = [...chosen, candidate];
    else if (chosen.some((c) => c < K)) {
      const blank = chosen.findLast((c) => c < K);
      chosen = [...chosen.filter((c) => c !== blank), candidate];
    } else return say(`The committee is full. Take a member out to seat ${letter(candidate)}.`);
    show();
    board.querySelector(`[data-candidate="${candidate}"]`).focus();
  }

  function candidateButton(c) {
    const state = { "aria-pressed": chosen.includes(c), "aria-disabled": Boolean(ending) };
    const button = make("button", { type: "button", "data-candidate": c, ...state }, letter(c));
    button.addEventListener("click", () => toggle(c));
    return button;
  }

  // What the learner has been told, or the whole profile once the play is over.
  function showPool() {
    const hidden = feedbackOf(board) === "cand" && !ending;
    const told = (i) => rounds.filter((r) => r.reply.voters?.includes(i)).map((r) => r.reply.candidate);
    const ballot = (i) => (ending ? position().profile[i] : [...new Set(told(i))]);
    const pool = ballots({
      candidates: [...returned(), ...range(K)],
      committee: chosen,
      reply: ending ? null : { candidate: rounds.at(-1)?.reply.candidate },
      heading: candidateButton,
      approves: (i, c) => (hidden && c >= K ? "unknown" : ballot(i).includes(c)),
      count: (i) => (hidden ? "?" : seats(ballot(i), chosen)),
    });
    board.querySelector(".pool").replaceChildren(pool);
  }

  function card({ committee, reply }, index) {
    const { profile } = position();
    const voters = reply && (reply.voters ?? witnesses(committee, reply.candidate));
    const picture = ballots({
      candidates: returned(),
      committee,
      reply: reply && { ...reply, voters },
      heading: letter,
      approves: (i, c) => profile[i].includes(c),
      count: (i) => seats(profile[i], committee),
    });
    const title = [`Round ${index + 1}: `, make("i", {}, spelled(committee))];
    const caption = reply ? ["Rejected with ", ...replyText({ ...reply, voters }), "."] : ["Accepted."];
    const parts = [make("p", { class: "label" }, ...title), picture, make("figcaption", {}, ...caption)];
    return make("figure", { class: "card" }, ...parts);
  }

  function say(...words) {
    board.querySelector(".says").replaceChildren(...words);
  }

  function news() {
    const least = `This oracle forces at least ${table()[0].forced} on every learner.`;
    if (ending === "accepted") return [make("b", {}, `Accepted after ${rejections(rounds.length)}. `), least];
    if (ending) return [`You stopped after ${rejections(rounds.length)}. ${least}`];
    if (!rounds.length) return ["Click letters to pick a committee of three. So far you know nothing, so any will do."];
    const { forced, held } = position();
    const open = held > 1 && feedbackOf(board) === "cand" ? `, and is keeping ${held} electorates open` : "";
    const outlook = forced ? `The oracle can force ${forced} more${open}.` : "The certificate promises no more. Can you find a safe committee?";
    return [make("b", {}, "Rejected with ", ...replyText(rounds.at(-1).reply), ". "), outlook];
  }

  function show() {
    showPool();
    showLog(board, rounds);
    say(...news());
    const seated = chosen.length === K;
    board.querySelector("[data-do=propose]").textContent = seated ? `Propose ${spelled(chosen)}` : `Pick ${K - chosen.length} more`;
    allow(board, "propose", seated && !ending);
    allow(board, "undo", rounds.length > 0);
    allow(board, "reveal", rounds.length > 0 && !ending);
    const played = ending === "accepted" ? [...rounds, { committee: chosen }] : rounds;
    board.querySelector(".log").hidden = Boolean(ending);
    board.querySelector(".reveal").hidden = !ending;
    board.querySelector(".reveal .cards").replaceChildren(...(ending ? played.map(card) : []));
  }

  wire(board, {
    propose() {
      const move = answer(chosen);
      const voters = feedbackOf(board) === "full" ? move?.voters : undefined;
      const reply = { candidate: move?.candidate, voters };
      if (move) rounds.push({ committee: chosen, reply, position: move.position });
      else ending = "accepted";
      show();
    },
    undo() {
      if (!ending) chosen = rounds.pop().committee;
      ending = null;
      show();
    },
    reveal() {
      ending = "revealed";
      show();
    },
    restart() {
      [rounds, chosen, ending] = [[], range(K), null];
      show();
    },
  });
}
