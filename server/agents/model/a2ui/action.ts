import { HeddleError, type RunAgentInput } from 'heddle';
import { isRecord } from '#basics';

const LONGEST_ACTION = 64 << 10;

/** The values of the surfaces that were created with `sendDataModel`, under the name that either version has. */
export function dataModelsOf({ forwardedProps }: RunAgentInput): RunAgentInput['context'] {
  if (!isRecord(forwardedProps)) return [];
  const models = [forwardedProps.a2uiClientDataModel, forwardedProps.a2uiRendererDataModel].filter(isRecord);
  return models.map((each) => ({
    description: 'The data in the user’s interfaces',
    value: JSON.stringify(each),
  }));
}

/** What the user did on a surface, as JSON, if that is what began this run. */
export function actionOf({ forwardedProps }: RunAgentInput): string | undefined {
  const given = isRecord(forwardedProps) ? forwardedProps.a2uiAction : undefined;
  if (given == null) return undefined;
  if (!isRecord(given) || !isRecord(given.userAction))
    throw new HeddleError('invalid', 'forwardedProps.a2uiAction must be { userAction: { name, … } }.');
  const json = JSON.stringify(given);
  if (json.length > LONGEST_ACTION)
    throw new HeddleError('limit', `An A2UI action is longer than ${LONGEST_ACTION} characters.`);
  return json;
}
