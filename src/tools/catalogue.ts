import { brief } from './definitions/brief';
import { check } from './definitions/check';
import { claim } from './definitions/claim';
import { complete } from './definitions/complete';
import { create } from './definitions/create';
import { edit } from './definitions/edit';
import { list } from './definitions/list';
import { log } from './definitions/log';
import { plan } from './definitions/plan';
import { release } from './definitions/release';
import { review } from './definitions/review';
import { view } from './definitions/view';

export const TOOLS = [brief, list, view, create, edit, claim, check, log, complete, release, review, plan];
