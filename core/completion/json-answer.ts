import { ThoughtReader } from '../chat/thoughts.js';
import { JsonParser } from '../json/stream.js';

/** The JSON in one streaming message. A draft in the model's thoughts is not its answer. */
export class JsonAnswer {
  /** The message so far. It may only grow. */
  text = '';
  readonly #reader = new ThoughtReader();
  #json: JsonParser;
  #thoughts = '';

  constructor(private readonly maxDepth: number) {
    this.#json = new JsonParser(maxDepth);
  }

  /** @throws If the text is `done`, and holds no whole JSON. */
  read(done: boolean): unknown {
    const { thoughts, answer } = this.#reader.read(this.text, done ? undefined : 'streaming');
    // A closing tag may turn all that came before it into thoughts.
    if (thoughts !== this.#thoughts) this.#json = new JsonParser(this.maxDepth);
    this.#thoughts = thoughts;
    const json = this.#json;
    json.push(answer.slice(json.offset));
    if (done) json.end();
    if (done && json.error) throw json.error;
    return json.value;
  }
}
