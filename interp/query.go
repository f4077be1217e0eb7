package interp

import (
	"context"
	"errors"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/scope"
	"github.com/lockstep-lang/lockstep/interp/internal/subject"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/logic"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

func (in *Interpreter) query(setting scope.Setting, query lang.Query) (task, error) {
	switch q := query.(type) {
	case *lang.Compare:
		return in.compare(setting, q)
	case *lang.Satisfies:
		return in.satisfies(setting, q)
	case *lang.Performs:
		return in.performs(setting, q)
	case *lang.IsMorphism:
		return in.aboutMorphism(setting, q, q.Name)
	case *lang.IsOpen:
		return in.aboutMorphism(setting, q, q.Name)
	}
	return in.rulesQuery(setting, query)
}

func relationOf(under lang.Relation) (relation.Relation, error) {
	r, err := relation.Parse(under.Words)
	return r, calculus.Placed(under, err)
}

func questionOf(q *lang.Compare) (relation.Question, error) {
	r, err := relationOf(q.Under)
	question := relation.Question{Relation: r, Preorder: q.Preorder}
	if err == nil {
		err = calculus.Placed(q, question.Check())
	}
	return question, err
}

func (in *Interpreter) compare(setting scope.Setting, q *lang.Compare) (task, error) {
	pair, err := in.subjects(setting, q.Left, q.Right)
	question, questionErr := questionOf(q)
	return func(ctx context.Context, r *Result) (err error) {
		r.Answer.Answer, err = subject.Compare(ctx, pair[0], pair[1], question, in.options.Limits)
		return err
	}, errors.Join(err, questionErr)
}

// subjects reads the processes of a statement.
func (in *Interpreter) subjects(setting scope.Setting, processes ...lang.Process) ([]subject.Subject, error) {
	subjects, err := subject.Read(setting, processes...)
	for i := 0; err == nil && i < len(subjects); i++ {
		if warning := setting.Reinterpreted(subjects[i].World, subjects[i].Term); warning != nil {
			in.warn(warning)
		}
	}
	return subjects, err
}

func (in *Interpreter) satisfies(setting scope.Setting, q *lang.Satisfies) (task, error) {
	s, err := in.subjects(setting, q.System)
	formula, formulaErr := setting.Module.Formula(q.Formula, setting.Domain(q.System))
	return func(ctx context.Context, r *Result) error {
		found, err := s[0].Satisfies(ctx, formula, in.options.Limits)
		r.Answer = answerOf(found)
		return err
	}, errors.Join(err, formulaErr)
}

func (in *Interpreter) performs(setting scope.Setting, q *lang.Performs) (task, error) {
	s, err := in.subjects(setting, q.System)
	word, wordErr := setting.Module.Word(q.Word, setting.Domain(q.System))
	return func(ctx context.Context, r *Result) error {
		found, err := s[0].Performs(ctx, word, in.options.Limits)
		r.Answer = answerOf(found)
		return err
	}, errors.Join(err, wordErr)
}

func answerOf(found logic.Result) *Answer {
	answer := &Answer{Answer: relation.Answer{Verdict: found.Verdict, Reason: found.Reason}}
	if found.Run != nil {
		answer.Run, answer.Details = &found.Run.Word, runLines(found.Run)
	}
	return answer
}

func runLines(run *logic.Run) []string {
	lines := []string{"run: " + run.Word.String()}
	if len(run.Word.Moves) == 0 {
		lines[0] = "run: none is needed, since this is so at the start"
	}
	if run.End != "" {
		lines = append(lines, "ends in: "+run.End)
	}
	return lines
}
