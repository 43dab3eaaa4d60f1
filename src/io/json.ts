import { InputError } from '../errors.js';
import { quoted } from '../suggest.js';

const MAX_DEPTH = 64;
const TOKEN = /"(?:[^"\\\n]|\\.)*"?|-?\d[\d.eE+-]*|[{}[\]:]/g;

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

function checkSyntax(text: string, name: string): void {
  try {
    JSON.parse(text);
  } catch (error) {
    const offset = /position (\d+)/.exec((error as Error).message)?.[1];
    const where = offset === undefined ? name : `${name}:${lineAt(text, Number(offset))}`;
    const fix =
      text.trim() === ''
        ? 'It is empty.'
        : 'Look for a missing quote or bracket, a trailing comma or a comment.';
    throw new InputError(`${where}: not valid JSON. ${fix}`, { cause: error });
  }
}

/**
 * JSON in which nothing is lost: an integer too wide for a double arrives as a decimal string,
 * and a key that appears twice is refused.
 */
export function parseJson(text: string, name: string): unknown {
  checkSyntax(text, name);
  const keysByDepth: Set<string>[] = [];
  let previous = '';
  const exact = text.replace(TOKEN, (token, offset: number) => {
    const refuse = (why: string): never => {
      throw new InputError(`${name}:${lineAt(text, offset)}: ${why}.`);
    };
    if (token === '{' || token === '[') {
      if (keysByDepth.push(new Set()) > MAX_DEPTH)
        refuse(`it nests deeper than ${MAX_DEPTH} levels`);
    } else if (token === '}' || token === ']') {
      keysByDepth.pop();
    } else if (token === ':') {
      const key: string = JSON.parse(previous);
      const keys = keysByDepth[keysByDepth.length - 1];
      if (keys.has(key)) refuse(`the key ${quoted(key)} appears twice. Keep one`);
      keys.add(key);
    }
    previous = token;
    return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
  });
  return JSON.parse(exact);
}
