// The strategies were unfolded from their certificates by checker/report/strategies.py.
const DATA = JSON.parse(document.getElementById("strategies").textContent);
const K = DATA.k;
const range = (length, from = 0) => Array.from({ length }, (_, i) => from + i);
const VOTERS = range(K);
const letter = (candidate) => DATA.names[candidate];
const spelled = (committee) => committee.map(letter).sort().join(" ");
const rejections = (count) => `${count} rejection${count === 1 ? "" : "s"}`;

// Strings become text nodes, never markup.
function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function groupName(voters) {
  const numbers = voters.map((voter) => voter + 1);
  if (numbers.length === 1) return `voter\u00a0${numbers[0]}`;
  return `voters ${numbers.slice(0, -1).join(", ")} and ${numbers.at(-1)}`;
}

function replyText(reply) {
  const name = make("i", {}, letter(reply.candidate));
  return reply.voters ? [name, ` for ${groupName(reply.voters)}`] : [name];
}

function showLog(board, rounds) {
  const entry = ({ committee, reply }) =>
    make("li", {}, make("i", {}, spelled(committee)), " → ", ...replyText(reply));
  board.querySelector(".log").replaceChildren(...rounds.map(entry));
  board.querySelector(".count").textContent = rejections(rounds.length);
}

// Buttons are marked rather than disabled, so that the keyboard focus is never dropped.
function allow(board, action, allowed) {
  board.querySelector(`[data-do=${action}]`).setAttribute("aria-disabled", !allowed);
}

function wire(board, actions) {
  for (const button of board.querySelectorAll("[data-do]")) {
    button.addEventListener("click", () => {
      if (button.getAttribute("aria-disabled") !== "true") actions[button.dataset.do]();
    });
  }
  board.querySelector(".choice").addEventListener("change", actions.restart);
  actions.restart();
}

const feedbackOf = (board) => board.querySelector(".choice input:checked").value;

// Not every browser opens a closed list for a link that points into it.
for (const link of document.querySelectorAll(".heat a")) {
  link.addEventListener("click", () => (document.getElementById("index").open = true));
}
